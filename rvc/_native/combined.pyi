from typing import Any

import numpy as np
from numpy.typing import NDArray

from rvc._native.sampler import Sampler

KERNELS: dict[str, object]

def uniforms_taken(sampler: Sampler, words: NDArray[np.uint64]) -> NDArray[np.int64] | None: ...
def rejection_trials(sampler: Sampler, words: NDArray[np.uint64]) -> NDArray[np.int64]: ...
def spacings_to_values(ascent: Sampler, spacings: NDArray[np.uint64]) -> None: ...
def counts_of(
    inverse: Sampler, n: int, generator: np.random.Generator, most: int
) -> tuple[NDArray[Any], NDArray[np.int64]]: ...
