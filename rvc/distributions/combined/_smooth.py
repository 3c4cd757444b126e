"""A table of a density that is costly to evaluate, accurate relative to its size in both tails."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from rvc.distributions._base import Reals
from rvc.distributions.combined._composite import Composite
from rvc.distributions.combined._numerics import (
    NODES,
    TO_SERIES,
    WEIGHTS,
    Axis,
    in_blocks,
    nodes_between,
)

_TOLERANCE = 1e-9
_MOST_PANELS = 1500
_DEPTH = 20_000.0  # how far below its peak the log density is followed
_NOTHING = -1e200  # stands for log 0 in a series


class Smooth(Composite):
    """The log density along an `Axis`, as a Legendre series on each of some panels.

    Beyond the last panel it goes on as a straight line, which on that axis is a power tail.
    `grain` is the size of the numbers whose rounding blurs each end of the support.
    """

    def __init__(
        self,
        log_density: Callable[[Reals], Reals],
        axis: Axis,
        points: Reals,
        breaks: Reals,
        grain: tuple[float, float],
    ) -> None:
        self._define(support=(axis.low, axis.high))
        self._axis, self._known_breaks = axis, breaks

        def along(z: Reals) -> Reals:
            x, slope = axis.x(z.ravel())
            return (log_density(x) + slope).reshape(z.shape)

        with np.errstate(all="ignore"):
            self._fit(along, self._first_edges(along, np.append(points, breaks), grain))
            self._accumulate()

    def _first_edges(self, along: Any, points: Reals, grain: tuple[float, float]) -> Reals:
        axis = self._axis
        margins = [min(max(1e-7 * size, 1e-250), 1e-3 * axis.spread) for size in grain]
        first, last = axis.z(np.array([axis.low + margins[0], axis.high - margins[1]]))
        inner = np.unique(np.clip(axis.z(points), first, last))
        inner = inner[(first < inner) & (inner < last)]
        steps = 2.0 ** np.arange(-1, 12)
        lower = np.unique(np.maximum(inner[0] - steps, first))
        upper = np.unique(np.minimum(inner[-1] + steps, last))
        floor = np.max(along(inner)) - _DEPTH
        kept = []
        for side in (lower[::-1], upper):
            for z in side:
                kept.append(z)
                if not along(np.array([z]))[0] > floor:
                    break
        edges = np.unique(np.append(inner, kept))
        return edges[np.append(True, np.diff(edges) > 1e-12)]

    def _fit(self, along: Any, edges: Reals) -> None:
        left, right = edges[:-1], edges[1:]
        starts, series, made = [], [], len(left)
        while len(left):
            logs = along(nodes_between(left, right))
            known = np.isfinite(logs)
            fitted = np.where(known, logs, 0.0) @ TO_SERIES
            error = np.abs(fitted[:, -2:]).sum(axis=1) / (1 + np.abs(fitted[:, 0]) / 30)
            error = np.where(known.all(axis=1), error, known.any(axis=1))
            # A narrow panel holds little mass, and at a kink or a zero none is ever smooth.
            rough = (error * np.minimum(10 * (right - left), 1.0) > _TOLERANCE) & (
                made < _MOST_PANELS
            )
            wild = ~known.all(axis=1) | (error > 0.1)
            fitted[wild] = 0.0
            fitted[wild, 0] = np.maximum(np.median(logs[wild], axis=1), _NOTHING)
            starts.append(left[~rough])
            series.append(fitted[~rough])
            middle = ((left + right) / 2)[rough]
            left, right = np.append(left[rough], middle), np.append(middle, right[rough])
            made += len(left)
        order = np.argsort(np.concatenate(starts))
        found = np.concatenate(series)[order]
        inner = np.append(np.concatenate(starts)[order], edges[-1])
        (low_end, low_reach), (high_end, high_reach) = (
            _straight_on(found[0], inner[1] - inner[0], -1),
            _straight_on(found[-1], inner[-1] - inner[-2], 1),
        )
        self._edges = np.concatenate([[inner[0] - low_reach], inner, [inner[-1] + high_reach]])
        self._series = np.vstack([low_end, found, high_end]).T.copy()

    def _along(self, z: Reals) -> Reals:
        """Clenshaw's recurrence, on each point's own panel."""
        panel = np.clip(np.searchsorted(self._edges, z) - 1, 0, len(self._edges) - 2)
        left, right = self._edges[panel], self._edges[panel + 1]
        t = (2 * z - left - right) / (right - left)
        logs = legendre.legval(t, self._series[:, panel], tensor=False)
        return np.where(logs > _NOTHING / 2, logs, -math.inf)

    def _areas(self, left: Reals, right: Reals) -> Reals:
        z = nodes_between(left, right)
        logs = in_blocks(self._along, z.ravel(), 16).reshape(z.shape)
        return np.exp(logs) @ WEIGHTS * (right - left) / 2

    def _accumulate(self) -> None:
        """Cuts the panels so finely that one Gauss rule integrates any part of a cut."""
        logs = legendre.legval(NODES, self._series)
        self._series[0] -= (peak := logs.max())
        falls = np.where(logs.max(axis=1) > peak - 750, np.ptp(logs, axis=1), 0.0)
        counts = np.clip(falls // 4 + 1, 1, 4096).astype(int)
        spans = zip(self._edges[:-1], self._edges[1:], counts, strict=True)
        cuts = [np.linspace(left, right, count, endpoint=False) for left, right, count in spans]
        self._cuts = np.append(np.concatenate(cuts), self._edges[-1])
        areas = self._areas(self._cuts[:-1], self._cuts[1:])
        total = areas.sum()
        self._log_total = peak + math.log(total)
        self._series[0] -= math.log(total)
        self._below = np.append(0.0, np.cumsum(areas)) / total
        self._above = np.append(np.cumsum(areas[::-1])[::-1], 0.0) / total

    def _log_density(self, x: Reals) -> Reals:
        z = self._axis.z(x)
        inside = (self._axis.low <= x) & (x <= self._axis.high) & np.isfinite(x)
        return np.where(inside, in_blocks(self._along, z, 16) - self._axis.x(z)[1], -math.inf)

    def _tail(self, x: Reals, upper: bool) -> Reals:
        z = np.clip(self._axis.z(x), self._cuts[0], self._cuts[-1])
        cut = np.clip(np.searchsorted(self._cuts, z) - 1, 0, len(self._cuts) - 2)
        lower_half = self._below[cut] < 0.5
        part = self._areas(
            np.where(lower_half, self._cuts[cut], z), np.where(lower_half, z, self._cuts[cut + 1])
        )
        near = np.minimum(part + np.where(lower_half, self._below[cut], self._above[cut + 1]), 1.0)
        tail = np.where(lower_half == upper, 1 - near, near)
        return np.where(x <= self._axis.low, upper, np.where(x >= self._axis.high, not upper, tail))

    def _cdf(self, x: Reals) -> Reals:
        return self._tail(x, upper=False)

    def _sf(self, x: Reals) -> Reals:
        return self._tail(x, upper=True)

    def _quantiles(self, u: Reals, upper: bool) -> Reals:
        """Newton's method on the log of the nearer tail, kept within the cut that holds it."""
        below, above = (1 - u, u) if upper else (u, 1 - u)
        lower = below < above
        cut = np.where(
            lower, np.searchsorted(self._below, below), np.searchsorted(-self._above, -above)
        )
        cut = np.clip(cut - 1, 0, len(self._cuts) - 2)
        left, right = self._cuts[cut], self._cuts[cut + 1]
        start, sign = np.where(lower, left, right), np.where(lower, 1.0, -1.0)
        wanted = np.where(lower, below - self._below[cut], above - self._above[cut + 1])
        z, which = (left + right) / 2, np.flatnonzero((below > 0) & (above > 0))
        for _ in range(100):
            here = z[which]
            area = sign[which] * self._areas(start[which], here)
            excess = sign[which] * (area - wanted[which])
            left[which] = np.where(excess < 0, here, left[which])
            right[which] = np.where(excess < 0, right[which], here)
            step = sign[which] * np.log(area / wanted[which]) * area / np.exp(self._along(here))
            inside = (left[which] <= here - step) & (here - step <= right[which])
            z[which] = np.where(inside, here - step, (left[which] + right[which]) / 2)
            which = which[np.abs(z[which] - here) > 1e-11 * (1 + np.abs(here)) * inside + 1e-15]
            if not len(which):
                break
        low, high = self.support()
        return np.where(below == 0, low, np.where(above == 0, high, self._axis.x(z)[0]))

    def support(self) -> tuple[float, float]:
        return self._axis.low, self._axis.high

    def _breaks(self) -> Reals:
        return self._known_breaks


def _straight_on(series: Reals, width: float, direction: int) -> tuple[Reals, float]:
    """The series and the width of a panel that goes on from an end panel until nothing is left."""
    value = legendre.legval(direction, series)
    fall = -direction * legendre.legval(direction, legendre.legder(series)) * 2 / width
    line = np.zeros_like(series)
    if not (fall > 0 and value > _NOTHING / 2):
        line[0] = _NOTHING
        return line, 1.0
    line[:2] = value - 400, -direction * 400
    return line, max(800 / fall, 1e-6)
