"""Discrete laws whose values are not numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rvc._native.sampler import Sampler
from rvc.distributions import tabular
from rvc.distributions._base import Distribution
from rvc.distributions.combined._composite import value_sampler


def has_labels(d: Distribution) -> bool:
    try:
        value_sampler(d)
    except TypeError:
        return True
    return False


def by_position(d: Distribution) -> Distribution:
    """d itself, or if its values are labels, the law of their positions as d's kernel draws them."""
    if not has_labels(d):
        return d
    positions = tabular.Discrete(d.params["weights"])
    positions._sampler = d._sampler
    return positions


def in_order(d: Distribution, must_sort: bool) -> tuple[Sampler, NDArray[Any] | None]:
    """A sampler that rises with the word, and the distinct labels that it indexes, if any."""
    if d._values is None or not has_labels(d):
        return d._inverse, None
    labels, weights = d._values, d.params["weights"]
    try:
        labels, slot = np.unique(labels, return_inverse=True)
        weights = np.bincount(slot, weights / weights.max())
    except (TypeError, ValueError):
        if must_sort:
            raise TypeError(f"the values of {d!r} must have an order to be sorted") from None
    return tabular.index_sampler(weights, "inversion"), labels
