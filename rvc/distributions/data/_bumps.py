"""The functions of many normal bumps of one width, and of their reflection between two walls."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from scipy.special import log_ndtr, ndtr

from rvc._core._arrays import Reals
from rvc._numerics._batches import log_sum
from rvc._numerics._condense import condensed

_NEGLIGIBLE = 50.0  # a term this far below another, in logs, cannot show in their sum
_TERMS_AT_ONCE = 2**17
# The Gauss rule of 8 points on a quarter of a width errs by about (z / 8)**16 / (16! 2**15) at a
# distance of z widths. That is below 1e-15 up to _FAR; beyond it the centres themselves are summed.
_CELLS_PER_WIDTH, _RULE_POINTS, _FAR = 4, 8, 12.0
_SLIGHT = 0.1  # a mass below this share of a tail is integrated, since a difference would cancel
_NODES, _WEIGHTS = legendre.leggauss(6)
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Bumps:
    """A mixture of normal laws with these ascending centres and one standard deviation."""

    def __init__(self, centres: Reals, weights: Reals, width: float) -> None:
        self.centres, self.weights, self.width = centres, weights, width

    @cached_property
    def mirrored(self) -> "Bumps":
        mirror = Bumps(-self.centres[::-1], self.weights[::-1], self.width)
        mirror.mirrored = self
        return mirror

    @cached_property
    def _fewer(self) -> "Bumps":
        """The same functions near the centres, at a cost that does not grow with their number."""
        cells = np.floor(self.centres / self.width * _CELLS_PER_WIDTH)
        starts = np.flatnonzero(np.diff(cells, prepend=-np.inf))
        return Bumps(*condensed(self.centres, self.weights, starts, _RULE_POINTS), self.width)

    @cached_property
    def _weight_before(self) -> Reals:
        return np.append(0.0, np.cumsum(self.weights))

    def distance(self, x: Reals) -> Reals:
        """To the nearest centre, in widths."""
        after = np.searchsorted(self.centres, x)
        neighbours = self.centres[np.clip([after - 1, after], 0, len(self.centres) - 1)]
        return np.abs(x - neighbours).min(axis=0) / self.width

    def log_density(self, x: Reals) -> Reals:
        logs = self._near_and_far(x, Bumps._log_heights, Bumps._log_heights)
        return logs - _LOG_ROOT_TWO_PI - math.log(self.width)

    def log_cdf(self, x: Reals) -> Reals:
        return self._near_and_far(x, Bumps._log_near_mass, Bumps._log_far_mass)

    def log_mass(self, start: Reals, end: Reals, reach: Reals) -> Reals:
        """Of intervals whose middles are above no centre. `reach` is half their exact length."""
        inner, outer = self.log_cdf(end), self.log_cdf(start)
        logs = inner + np.log1p(-np.exp(np.fmin(outer - inner, 0.0)))
        if (cancels := logs < inner + math.log(_SLIGHT)).any():
            x = end[cancels] + np.outer(_NODES - 1, reach[cancels])
            heights = self.log_density(x.ravel()).reshape(x.shape)
            logs[cancels] = log_sum(heights + np.log(_WEIGHTS)[:, None]) + np.log(reach[cancels])
        return logs

    def _near_and_far(self, x: Reals, near: Callable[..., Any], far: Callable[..., Any]) -> Reals:
        values, is_near = np.empty(len(x)), self.distance(x) < _FAR
        for bumps, chosen, total in (self._fewer, is_near, near), (self, ~is_near, far):
            if chosen.any():
                values[chosen] = bumps._summed(x[chosen], total)
        return values

    def _summed(self, x: Reals, total: Callable[..., Any]) -> Reals:
        """Neighbouring points go together, with just the centres that matter to one of them."""
        order, values = np.argsort(x), np.empty(len(x))
        x = x[order]
        reach = np.hypot(self.distance(x), math.sqrt(2 * _NEGLIGIBLE)) * self.width * (1 + 1e-15)
        firsts = np.searchsorted(self.centres, np.fmax(x - reach, -np.inf))
        lasts = np.searchsorted(self.centres, np.fmin(x + reach, np.inf), "right")
        firsts, lasts = np.minimum.accumulate(firsts[::-1])[::-1], np.maximum.accumulate(lasts)
        start = 0
        while start < len(x):
            count = max(_TERMS_AT_ONCE // max(lasts[start] - firsts[start], 64), 1)
            stop = min(start + count, len(x))
            most = 1.5 * (lasts[start] - firsts[start] + 64)
            while lasts[stop - 1] - firsts[start] > most:
                stop = (start + stop + 1) // 2
            near = slice(firsts[start], lasts[stop - 1])
            z = (x[start:stop, None] - self.centres[near]) / self.width
            values[order[start:stop]] = total(self, z, near)
            start = stop
        return values

    def _log_heights(self, z: Reals, near: slice) -> Reals:
        return log_sum(np.log(self.weights[near]) - z * z / 2, axis=1)

    def _log_near_mass(self, z: Reals, near: slice) -> Reals:
        return np.log(self._weight_before[near.start] + ndtr(z) @ self.weights[near])

    def _log_far_mass(self, z: Reals, near: slice) -> Reals:
        logs = log_sum(np.log(self.weights[near]) + log_ndtr(z), axis=1)
        return np.logaddexp(np.log(self._weight_before[near.start]), logs)


class Reflected:
    """Bumps folded into [low, high]. Unfolded, the low wall recurs at every second span."""

    def __init__(self, bumps: Bumps, low: float, high: float) -> None:
        self.bumps, self.low, self.high = bumps, low, high
        self._period = 2 * (high - low)
        reach = math.sqrt(2 * _NEGLIGIBLE) * bumps.width
        self._turns = 1 + int(reach / self._period) if self._period < math.inf else 0

    @cached_property
    def mirrored(self) -> "Reflected":
        return Reflected(self.bumps.mirrored, -self.high, -self.low)

    def _walls(self) -> Reals:
        """The low wall and its images, ascending."""
        if not self._turns:
            return np.array([self.low])
        return self.low + self._period * np.arange(-self._turns, self._turns + 1)

    def _images(self, x: Reals) -> tuple[Reals, Reals]:
        """The points that fold onto x, below each wall and above it.

        Those that can be near a centre are found without a far bound, whose rounding would hide x.
        """
        shifts = self._period * np.arange(1, self._turns + 1)[:, None]
        under, over = self.low - (x - self.low), self.high + (self.high - x)
        below = np.vstack([under - shifts[::-1], under, over, over + shifts])
        above = np.vstack([x - shifts[::-1], x, x + shifts])
        return below[: len(above)], above

    def log_density(self, x: Reals) -> Reals:
        if self.low == -math.inf:
            is_free = self.high == math.inf
            return self.bumps.log_density(x) if is_free else self.mirrored.log_density(-x)
        images = np.concatenate(self._images(x))
        logs, matters = np.full(images.shape, -np.inf), self._matters(images)
        logs[matters] = self.bumps.log_density(images[matters])
        return log_sum(logs)

    def log_cdf(self, x: Reals) -> Reals:
        """For points between the walls. What folds onto [low, x] lies that near to a low wall."""
        if self.low == -math.inf:
            logs = self.bumps.log_cdf(x)
            if self.high == math.inf:
                return logs
            return np.logaddexp(logs, self.bumps.mirrored.log_cdf((x - self.high) - self.high))
        walls, reach = np.broadcast_arrays(self._walls()[:, None], x - self.low)
        is_above, logs = walls > self.low, np.full(walls.shape, -np.inf)
        (starts, ends), centres = self._images(x), self.bumps.centres
        matters = self._matters(
            np.where(is_above, np.maximum(starts, centres[-1]), np.minimum(ends, centres[0]))
        )
        for bumps, start, end, side in (
            (self.bumps, starts, ends, ~is_above),
            (self.bumps.mirrored, -ends, -starts, is_above),
        ):
            if (chosen := matters & side).any():
                logs[chosen] = bumps.log_mass(start[chosen], end[chosen], reach[chosen])
        return log_sum(logs)

    def _matters(self, images: Reals) -> Any:
        """Which in each column are near enough to a centre, beside the nearest."""
        distances = self.bumps.distance(images)
        return distances <= np.hypot(distances.min(axis=0), math.sqrt(2 * _NEGLIGIBLE))

    def moments(self) -> tuple[float, float]:
        """On each span of the unfolded line, a centre's move is linear in its normal deviate z."""
        centres, weights, width = self.bumps.centres, self.bumps.weights, self.bumps.width
        moves, squares = np.zeros(len(centres)), np.zeros(len(centres))
        for start, end, offsets, slope in self._spans():
            a, b = (((edge - centres) / width).clip(-_FAR, _FAR) for edge in (start, end))
            at_a, at_b = (np.exp(-z * z / 2 - _LOG_ROOT_TWO_PI) for z in (a, b))
            chance, first = ndtr(b) - ndtr(a), at_a - at_b
            offsets = np.where(a < b, offsets / width, 0.0)
            moves += offsets * chance + slope * first
            squares += (offsets**2 + 1) * chance + 2 * offsets * slope * first + a * at_a - b * at_b
        means = (centres - centres[0]) + width * moves
        mean = weights @ means
        within = weights @ (squares - moves * moves)
        return float(centres[0] + mean), float(
            weights @ (means - mean) ** 2 + within * width * width
        )

    def _spans(self) -> list[tuple[float, float, Any, int]]:
        """Each one's ends, how far the fold would move each centre, and which way it runs."""
        centres, low, high = self.bumps.centres, self.low, self.high
        if not self._turns:
            mirrors = (
                (-math.inf, low, 2 * (low - centres), -1),
                (high, math.inf, 2 * (high - centres), -1),
            )
            return [(low, high, 0.0, 1), *mirrors]
        spans: list[tuple[float, float, Any, int]] = []
        for shift in self._period * np.arange(-self._turns, self._turns + 1):
            spans.append((low + shift, high + shift, -shift, 1))
            # Each mirror is at the bound that it is nearer to, which keeps the digits.
            wall, move = (high, shift - self._period) if shift > 0 else (low, shift)
            ends = sorted((wall + move, wall + move + math.copysign(high - low, shift or -1)))
            spans.append((ends[0], ends[1], 2 * (wall - centres) + move, -1))
        return spans
