"""Where the panels of a density lie: in octaves about the ends of the support and other anchors.

A panel is a row (low, high, kind). A cap is the last stretch before an anchor, or the first beyond
the outermost octave. It is taken as a power law, so that poles and heavy tails keep their mass.
"""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise, repeat

import numpy as np

from rvc._core._arrays import Reals
from rvc._numerics._keys import Keys
from rvc._numerics._refine import ranks_within

PLAIN, FROM_LOW, FROM_HIGH, TO_INFINITY, TO_MINUS_INFINITY = range(5)
LISTED = 1024  # a panel of at most so many integers is summed term by term
_FIRST_OCTAVES = 40
_MORE_OCTAVES = 32
_FINEST = 2.0**-1000

Panel = tuple[float, float, int]


def _closest(anchor: float) -> float:
    """The least width of a cap: the nodes of the octave beside it are still exact doubles."""
    return max(1024 * math.ulp(anchor), _FINEST)


def _floor_power(x: float) -> float:
    return math.ldexp(0.5, math.frexp(x)[1])


def _octaves(anchor: float, sign: int, near: float, far: float) -> list[Panel]:
    """Plain panels between two distances from the anchor, both powers of two."""
    edges = [anchor + sign * near]
    while near < far:
        # Closer nodes at everyday distances, where narrow modes are often put.
        if 4 <= near < 2**14:
            edges += [anchor + sign * near * step for step in (1.25, 1.5, 1.75)]
        near *= 2
        edges.append(anchor + sign * near)
    edges = edges[::sign]
    return list(zip(edges, edges[1:], repeat(PLAIN)))


def _finite_cap(anchor: float, sign: int, width: float, whole: bool) -> Panel:
    low, high = sorted((anchor, anchor + sign * width))
    return low, high, PLAIN if whole else FROM_LOW if sign > 0 else FROM_HIGH


def _infinite_cap(edge: float) -> Panel:
    return (edge, 2 * edge, TO_INFINITY) if edge > 0 else (2 * edge, edge, TO_MINUS_INFINITY)


def _side(anchor: float, sign: int, scale: float, far: float, whole: bool) -> list[Panel]:
    near = max(_closest(anchor), LISTED if whole else _floor_power(scale) * 2.0**-_FIRST_OCTAVES)
    return [_finite_cap(anchor, sign, min(near, far), whole), *_octaves(anchor, sign, near, far)]


def farthest(whole: bool) -> float:
    return 2.0**63 if whole else 2.0**1021


def _unbounded(anchor: float, sign: int, whole: bool, reach: float) -> list[Panel]:
    far = min(max(reach, 4 * _floor_power(abs(anchor))), farthest(whole))
    panels = _side(anchor, sign, min(abs(anchor) or 1.0, 1.0), far, whole)
    return [*panels, _infinite_cap(anchor + sign * far)]


def _bounded(low: float, high: float, whole: bool) -> list[Panel]:
    width = high - low
    if whole and width <= 64 * LISTED:
        edges = np.append(np.arange(low, high, LISTED), high).tolist()
        return [(a, b, PLAIN) for a, b in pairwise(edges) if a < b]
    far = _floor_power(width) / 32
    if far < max(_closest(low), _closest(high)):
        return [(low, high, PLAIN)]
    scale = min(width, 1.0)
    middle = split(np.array([low + far]), np.array([high - far]), np.array([64]))
    sides = [*_side(low, 1, scale, far, whole), *_side(high, -1, scale, far, whole)]
    return [*sides, *map(tuple, middle.tolist())]


@lru_cache(8)  # a fit makes many laws on one support
def first_panels(anchors: tuple[float, ...], whole: bool, cautious: bool) -> Reals:
    """If `cautious`, unbounded sides start short: a pmf may take for ever on a huge integer."""
    reach = LISTED if cautious else 2.0**_FIRST_OCTAVES
    panels: list[Panel] = []
    for low, high in pairwise(anchors):
        if low == -math.inf:
            panels += _unbounded(high, -1, whole, reach)
        elif high == math.inf:
            panels += _unbounded(low, 1, whole, reach)
        else:
            panels += _bounded(low, high, whole)
    return np.array(panels, np.float64)


def split(low: Reals, high: Reals, parts: Keys) -> Reals:
    """About so many parts of each, with widths that are powers of two, so that nodes are exact."""
    steps = np.ldexp(1.0, np.frexp((high - low) / parts * (1 - 2.0**-53))[1])
    counts = np.ceil((high - low) / steps).astype(np.int64)
    ranks, steps = ranks_within(counts), np.repeat(steps, counts)
    first, last = np.repeat(low, counts), np.repeat(high, counts)
    panels = np.zeros((len(ranks), 3))
    panels[:, 0] = first + ranks * steps
    panels[:, 1] = np.where(
        ranks == np.repeat(counts, counts) - 1, last, first + (ranks + 1) * steps
    )
    return panels[panels[:, 0] < panels[:, 1]]


def extend(cap: Panel, whole: bool, cautious: bool) -> list[Panel]:
    """More octaves in place of a cap, and a new cap; nothing if it can go no further."""
    low, high, kind = cap
    if kind in (FROM_LOW, FROM_HIGH):
        anchor, sign = (low, 1) if kind == FROM_LOW else (high, -1)
        far = _floor_power(1.5 * (high - low))
        near = max(far * 2.0**-_MORE_OCTAVES, _closest(anchor))
        if near >= far:
            return []
        return [_finite_cap(anchor, sign, near, False), *_octaves(anchor, sign, near, far)]
    edge, sign = (low, 1) if kind == TO_INFINITY else (high, -1)
    near = 2 * _floor_power(abs(edge))
    if near > farthest(whole):
        return []
    far = min(near * (1 if cautious else 2.0**_MORE_OCTAVES), farthest(whole))
    first, last = sorted((edge, sign * near))
    return [(first, last, PLAIN), *_octaves(0.0, sign, near, far), _infinite_cap(sign * far)]


def is_innermost(low: float, high: float) -> bool:
    """Whether a finite cap is about as narrow as doubles allow."""
    return high - low < 2 * max(_closest(low), _closest(high))


def cap_points(cap: Panel, count: int = 3) -> list[float]:
    """Points that are each an octave deeper into the cap."""
    low, high, kind = cap
    factors = [2**octave for octave in range(count)]
    if kind == FROM_LOW:
        return [low + (high - low) / factor for factor in factors]
    if kind == FROM_HIGH:
        return [high - (high - low) / factor for factor in factors]
    return [(low if kind == TO_INFINITY else high) * factor for factor in factors]


@cache
def _round_numbers(digits: int, first: int, last: int) -> Reals:
    """Those of so many significant digits from 10**first up to 10**last, ascending."""
    leading = np.arange(10.0 ** (digits - 1), 10.0**digits)
    powers = range(first - digits + 1, last - digits + 1)
    return np.concatenate(
        [leading * float(10**k) if k > 0 else leading / float(10**-k) for k in powers]
    )


def lookouts(low: float, high: float, whole: bool, cheap: bool) -> Reals:
    """Ascending points at which to look for modes between the nodes of the panels.

    People put modes at round numbers, which are also spread evenly enough to meet any other.
    """
    if cheap:
        x = np.append(_round_numbers(3, -2, 9), _round_numbers(2, 9, 18))
    else:
        x = _round_numbers(2, 0, 9)
    x = np.append(-x[::-1], x) if low < 0 else x
    x = x[x.searchsorted(low, "right") : x.searchsorted(high)]
    if cheap and math.isfinite(high - low):
        x = np.sort(np.append(x, np.linspace(low, high, 4097)[1:-1]), kind="stable")
    return np.floor(x[np.abs(x) < 2**53]) if whole else x


def hunting_grounds(low: float, high: float, whole: bool) -> Iterator[Reals]:
    """Ever denser sets of points at which to look for a density that the first panels missed."""
    round_numbers = np.outer([float(10**power) for power in range(16)], np.arange(1.0, 1000))
    all_scales = np.ldexp([[1.0], [1.25], [1.5], [1.75]], np.arange(-1000, 1020))
    dense = np.ldexp(1 + np.arange(2**13)[:, None] / 2**13, np.arange(-4, 28))
    for distances in (all_scales.ravel(), round_numbers.ravel(), dense.ravel()):
        x = np.concatenate([distances, -distances])
        if math.isfinite(high - low):
            x = np.append(x, np.linspace(low, high, len(distances)))
        x = np.unique(np.floor(x[np.abs(x) < 2**53])) if whole else x
        yield x[(low < x) & (x < high)]
