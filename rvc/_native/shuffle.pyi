from typing import Any

import numpy as np
from numpy.typing import NDArray

def shuffle_rows(generator: np.random.Generator, array: NDArray[Any]) -> None: ...
def random_order(generator: np.random.Generator, n: int) -> NDArray[np.int64]: ...
