"""Indices in proportion to weights, by inversion: what `choice` and `Discrete` draw from."""

import numpy as np
from numpy.typing import ArrayLike

from rvc import _limits
from rvc._native import sampling
from rvc._native.sampler import Sampler


def inversion_sampler(weights: ArrayLike, draws: int | None = None) -> Sampler:
    """A one-word sampler of indices that rises with the word and never picks a zero weight.

    The weights are finite and >= 0, with at least one positive, and of any scale. If `draws` says
    that too few values are wanted to repay a guide table, none is built; the values are the same.
    """
    first, ends = sampling.share_words(np.ascontiguousarray(weights, np.float64))
    count = len(ends)
    if count > _limits.TABLE_ENTRIES or (draws is not None and draws < 256 + count // 16):
        return Sampler(sampling.KERNELS["bisected_index"], wholes=[first], tables=[ends])
    # A sparse guide makes a second step rare, which is worth its memory while it fits the cache.
    bits = (count - 1).bit_length()
    bits = max(bits, min(bits + 3, 13))
    guide = sampling.guide_table(ends, bits)
    return Sampler(sampling.KERNELS["guided_index"], wholes=[first, bits], tables=[ends, guide])
