"""Many searches or integrals at once, which SciPy's solvers would take one by one."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from rvc.distributions._base import Reals

NODES, WEIGHTS = legendre.leggauss(16)
# Values at the nodes, times this, are the Legendre coefficients of the polynomial through them.
TO_SERIES = legendre.legvander(NODES, 15) * WEIGHTS[:, None] * (np.arange(16) + 0.5)
HUGE = 1e300
_NEAR = 1e-15


def before(x: Any) -> Any:
    """The next double down, at which a cdf gives P(X < x)."""
    return np.nextafter(x, -math.inf)


def _ranks(x: Reals) -> NDArray[np.int64]:
    magnitude = np.abs(x).view(np.int64)
    return np.where(x < 0, -magnitude, magnitude)


def _doubles(ranks: NDArray[np.int64]) -> Reals:
    return np.copysign(np.abs(ranks).view(np.float64), ranks)


def least_where(
    holds: Callable[[Reals, NDArray[np.intp]], Any], low: Reals, high: Reals, whole: bool = False
) -> Reals:
    """The least double, or whole number, in each range at which `holds(x, which)`; else its top.

    Bisects the doubles themselves, so 64 rounds find any jump exactly.
    """
    first, last = _ranks(low), _ranks(high)
    while len(which := np.flatnonzero(first < last)):
        a, b = first[which], last[which]
        x = _doubles((a >> 1) + (b >> 1) + (a & b & 1))
        x = np.floor(x) if whole else x
        after = np.nextafter(x, math.inf)
        found = holds(x, which)
        first[which] = np.where(found, a, _ranks(np.ceil(after) if whole else after))
        last[which] = np.where(found, _ranks(x), b)
    return _doubles(last)


def crossings(
    excess: Callable[[Reals, NDArray[np.intp]], Reals], ends: Reals, values: Reals
) -> Reals:
    """Where rising functions `excess(x, which)` reach 0, from two rows of ends and their values.

    False position with the scaling of Anderson and Bjorck (1973); a range that is wide or resists
    is bisected. It stops just short of the root, so that a flat stretch gives its first point.
    """
    found, which = ends[1].copy(), np.arange(ends.shape[1])
    (a, b), (fa, fb), side = ends, values + _NEAR / 2, np.zeros(len(which), bool)
    for turn in range(200):
        first, last = _ranks(a), _ranks(b)
        middle = _doubles((first >> 1) + (last >> 1) + (first & last & 1))
        found[which] = np.where(np.isnan(fa), a, b)
        going = (a < middle) & ~np.isnan(fa)
        if not going.any():
            break
        which, a, b, fa, fb, side, middle = (v[going] for v in (which, a, b, fa, fb, side, middle))
        x = a + (b - a) * (fa / (fa - fb))
        usable = np.isfinite(x) & np.isfinite(fa - fb) & (turn < 10 or turn % 4 == 3)
        x = np.where(usable, np.clip(x, np.nextafter(a, b), np.nextafter(b, a)), middle)
        value = excess(x, which)
        reached, f = value >= 0, value + _NEAR / 2
        shrink = 1 - f / np.where(reached, fb, fa)
        shrink = np.where((reached == side) & (turn > 0), np.where(shrink > 0, shrink, 0.5), 1.0)
        fa = np.where(reached, fa * shrink, np.where(value > -_NEAR, np.nan, f))  # nan: done
        a, b, fb = (
            np.where(reached, a, x),
            np.where(reached, x, b),
            np.where(reached, f, fb * shrink),
        )
        side = reached
    return found


def log_sum(terms: Any, axis: int = 0) -> Reals:
    """log(sum(exp(terms))), where terms may be infinite."""
    top = np.max(terms, axis=axis, initial=-math.inf)
    top = np.where(np.isfinite(top), top, 0.0)
    return top + np.log(np.sum(np.exp(terms - np.expand_dims(top, axis)), axis=axis))


class Axis(NamedTuple):
    """A coordinate z along a support, in which poles and power tails become exponential tails."""

    low: float
    high: float
    centre: float
    spread: float

    def z(self, x: Any) -> Reals:
        """Finite, even at the ends."""
        x = np.clip(x, max(self.low, -HUGE), min(self.high, HUGE))
        if math.isinf(self.low) and math.isinf(self.high):
            return np.arcsinh(np.clip((x - self.centre) / self.spread, -HUGE, HUGE))
        return self._log_gap(x - self.low, self.low) - self._log_gap(self.high - x, self.high)

    @staticmethod
    def _log_gap(gap: Reals, end: float) -> Any:
        return 0.0 if math.isinf(end) else np.log(np.maximum(gap, max(math.ulp(end), 1 / HUGE)))

    def x(self, z: Reals) -> tuple[Reals, Reals]:
        """The points, and log dx/dz there."""
        if math.isinf(self.low) and math.isinf(self.high):
            return self.centre + self.spread * np.sinh(z), np.log(self.spread * np.cosh(z))
        if math.isinf(self.high):
            return self.low + np.exp(z), z
        if math.isinf(self.low):
            return self.high - np.exp(-z), -z
        odds = np.exp(-np.abs(z))
        gap = (self.high - self.low) * odds / (1 + odds)
        slope = math.log(self.high - self.low) - np.abs(z) - 2 * np.log1p(odds)
        return np.where(z < 0, self.low + gap, self.high - gap), slope


def nodes_between(left: Reals, right: Reals) -> Reals:
    """A row of Gauss's nodes for each panel."""
    return ((left + right) / 2)[:, None] + ((right - left) / 2)[:, None] * NODES


def log_integrals(
    log_integrand: Callable[[Reals, NDArray[np.intp]], Reals], edges: Reals, tolerance: float = 1e-9
) -> Reals:
    """The log of an integral for each row of ascending edges, by adaptive Gauss-Legendre rules.

    `log_integrand(points, rows)` gets a row of points for each panel, and the panels' own rows.
    A panel is halved while its last Legendre coefficients matter to its integral.
    """
    rows, place = np.nonzero(edges[:, 1:] > edges[:, :-1])
    left, right = edges[rows, place], edges[rows, place + 1]
    done = np.full(len(edges), -math.inf)
    budget = np.full(len(edges), 150 + 4 * edges.shape[1])
    while len(rows):
        logs = np.nan_to_num(
            log_integrand(nodes_between(left, right), rows), nan=-math.inf, neginf=-math.inf
        )
        top = np.maximum(logs.max(axis=1), -HUGE)
        series = np.exp(logs - top[:, None]) @ TO_SERIES[:, [0, -2, -1]]
        scale = top + np.log(right - left)
        area = scale + np.log(series[:, 0])
        error = scale + np.log(np.abs(series[:, 1:]).sum(axis=1))
        total = done.copy()
        np.logaddexp.at(total, rows, area)
        np.subtract.at(budget, rows, 1)
        # Far out, a log carries rounding in proportion to its size.
        allowed = total + np.log(tolerance + 1e-14 * np.minimum(np.abs(total), HUGE))
        rough = (error > allowed[rows]) & (budget[rows] > 0)
        np.logaddexp.at(done, rows[~rough], area[~rough])
        rows, left, right = np.tile(rows[rough], 2), left[rough], right[rough]
        middle = (left + right) / 2
        left, right = np.concatenate([left, middle]), np.concatenate([middle, right])
    return done


def in_blocks(function: Callable[[Reals], Reals], x: Reals, cost: int) -> Reals:
    """function(x), a part at a time, when each point needs memory for `cost` numbers."""
    step = max(2**18 // max(cost, 1), 1)
    return np.concatenate([x[:0], *(function(x[i : i + step]) for i in range(0, len(x), step))])
