"""The law of a family that has given quantiles."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import numpy as np

from rvc._core._arrays import Reals, finite_vector, refuse_first
from rvc._core._warnings import quietly
from rvc.distributions._estimation._family import Family, Outline
from rvc.distributions._estimation._search import LARGEST, SEARCHABLE, Found, Search

_MOST_DESCENTS = 5
_EXACT = 1e-8  # the largest miss, as a share of the distance between the outer quantiles
Misses = Callable[[Any], Reals]


def matching(family: Family, quantiles: Any) -> Any:
    levels, values = checked_quantiles(family, quantiles)
    is_discrete, is_determined = family.law._discrete, len(levels) == len(family.free)
    with np.errstate(all="ignore"), quietly():
        misses = _step_misses(levels, values) if is_discrete else _misses(family, levels, values)
        found = _closest(family, misses, values, is_determined)
    if found is not None:
        law = family.made(family.named(found.point))
        # Far from 0, no double may be closer than this.
        rounding = 8 * np.spacing(np.abs(values))
        is_met = np.abs(law.ppf(levels) - values) <= rounding
        if is_met.all() or not is_determined or (found.cost <= _EXACT**2 and not is_discrete):
            return law
    asked = dict(zip(levels.tolist(), values.tolist(), strict=True))
    shown = [] if found is None else [float(f"{x:.7g}") for x in law.ppf(levels)]
    nearest = f" (the nearest has {shown})" if shown else ""
    raise ValueError(
        f"found no {family.name} with the quantiles {asked}{nearest}; choose another family"
    )


def checked_quantiles(family: Family, quantiles: Any) -> tuple[Reals, Reals]:
    if not hasattr(quantiles, "items"):
        raise TypeError(
            "quantiles must be a mapping from probabilities to values, such as {0.1: 3, 0.9: 12}, "
            f"got {quantiles!r}"
        )
    pairs = dict(quantiles.items())
    levels = finite_vector("the probabilities", pairs.keys())
    values = finite_vector("the quantiles", pairs.values())
    wanted = "strictly between 0 and 1 (the 90th percentile is 0.9)"
    refuse_first("the probabilities", levels, (levels <= 0) | (levels >= 1), wanted)
    low, high = family.bounds
    if family.law._discrete:
        is_bad = (values < low) | (values > high) | (values != np.floor(values))
        wanted = f"a whole number from {low} to {high}"
    else:
        is_bad, wanted = (values <= low) | (values >= high), f"in ({low}, {high})"
    refuse_first("the quantiles", values, is_bad, f"{wanted} for {family.name}")
    refuse_first("the quantiles", values, np.abs(values) > LARGEST, SEARCHABLE)
    order = np.argsort(levels)
    rises = np.diff(values[order])
    if np.any(rises < 0 if family.law._discrete else rises <= 0):
        raise ValueError(f"the quantiles must rise with their probabilities, got {pairs}")
    if np.any((rises > 0) & (rises < 1 / LARGEST)):  # their rounding would hide any miss
        raise ValueError(f"the quantiles must be at least {1 / LARGEST:g} apart, got {pairs}")
    if integers := [each.name for each in family.free if each.integer]:
        raise ValueError(f"{family.name}.from_quantiles needs {' and '.join(integers)} to be given")
    if len(levels) < len(family.free):
        names = ", ".join(each.name for each in family.free)
        raise ValueError(
            f"{family.name} needs a quantile for each of {names}, got {len(levels)}; "
            "give more, or fix some parameters"
        )
    return levels[order], values[order]


def _misses(family: Family, levels: Reals, values: Reals) -> Misses:
    """Relative to the distance from any fixed bound, and to the spread of the quantiles."""
    low, high = family.bounds

    def straightened(x: Reals) -> Any:
        if low == -math.inf and high == math.inf:
            return x
        above = np.log((x - low) / (values[0] - low)) if low > -math.inf else 0.0
        return above - (np.log((high - x) / (high - values[0])) if high < math.inf else 0.0)

    targets = straightened(values)
    unit = targets[-1] - targets[0] or abs(targets[0]) or 1.0
    return lambda law: (straightened(law._ppf(levels)) - targets) / unit


def _step_misses(levels: Reals, values: Reals) -> Misses:
    """A count is a quantile of every level within its step of the cdf, so aim for the middle."""

    def misses(law: Any) -> Reals:
        chances = law._density(values)
        return np.arcsinh(2 * (law._cdf(values) - levels) / chances - 1)

    return misses


def _closest(family: Family, misses: Misses, values: Reals, is_determined: bool) -> Found | None:
    # A wild start would swamp a plain sum of squares.
    rough = Search(family, lambda law: float(np.sum(np.arcsinh(misses(law)) ** 2)))
    search = Search(family, lambda law: float(np.sum(misses(law) ** 2)))
    least, centre, greatest = values[[0, len(values) // 2, -1]].tolist()
    spread = (greatest - least) / 2 or abs(centre) or 1.0
    results = []
    starts = rough.ranked(family.starts(Outline(least, centre, greatest, spread)))
    for start in _signs_in_turn(starts):
        found = rough.descend(start)
        found = found._replace(cost=search.cost(found.point))
        if len(found.point):
            found = _solved(search, misses, found)
        results.append(found)
        enough = _MOST_DESCENTS if is_determined else len(family.free)
        if found.cost <= _EXACT**2 or len(results) >= enough:
            break
    return min(results, key=lambda each: each.cost, default=None)


def _signs_in_turn(starts: list[Found]) -> list[Found]:
    """A search seldom takes a shape through 0, so the best start of each sign comes early."""
    turns: defaultdict[bytes, Iterator[int]] = defaultdict(count)
    return sorted(starts, key=lambda start: next(turns[(start.point > 0).tobytes()]))


def _solved(search: Search, misses: Misses, found: Found) -> Found:
    """Least squares reaches the last digits, as a search on their sum cannot."""
    from scipy.optimize import least_squares

    family, scales = search.family, search.scales(found, 0.01)

    def at(steps: Reals) -> Reals:
        return misses(family.trial(family.named(family.moved(found.point, steps * scales))))

    try:
        steps = least_squares(at, 0 * scales, "3-point", xtol=1e-14, ftol=1e-14, gtol=None).x
    except (ValueError, ArithmeticError):  # it stepped beyond the possible laws
        return search.settle(found)[0]
    point = family.moved(found.point, steps * scales)
    return min(found, Found(search.cost(point), point, found.start), key=lambda each: each.cost)
