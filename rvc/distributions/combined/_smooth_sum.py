"""The convolution integral of two densities, tabulated once."""

import math
from typing import Any

import numpy as np

from rvc.distributions._base import Distribution, Reals
from rvc.distributions.combined._numerics import Axis, in_blocks, log_integrals
from rvc.distributions.combined._smooth import Smooth
from rvc.distributions.combined._survey import axis_of, breaks_of, landmarks

_MOST_BREAKS = 400


class _Term:
    def __init__(self, law: Distribution) -> None:
        self.law, self.axis, self.marks = law, axis_of(law), landmarks(law)
        self.low, self.high = self.axis.low, self.axis.high

    def log_part(self, other: "_Term", x: Reals, start: Reals, stop: Reals) -> Reals:
        """The log of the integral of own(t) other(x - t), for t from start to stop."""
        axis = self.axis
        first, last = axis.z(start)[:, None], axis.z(stop)[:, None]
        own = np.broadcast_to(axis.z(self.marks), (len(x), len(self.marks)))
        marks = np.clip(np.hstack([own, axis.z(np.subtract.outer(x, other.marks))]), first, last)
        # A thin strip at the far end of a long panel would escape every node.
        inner = np.where((first < marks) & (marks < last), marks, np.nan)
        lowest = np.fmin(np.fmin.reduce(inner, axis=1, keepdims=True), last)
        highest = np.fmax(np.fmax.reduce(inner, axis=1, keepdims=True), first)
        steps = np.array([4.0, 32.0])
        edges = np.hstack([first, lowest - steps, marks, highest + steps, last])

        def log_integrand(z: Reals, rows: Any) -> Reals:
            t, slope = axis.x(z)
            logs = self.law._log_density(t.ravel())
            logs = logs + other.law._log_density((x[rows, None] - t).ravel())
            return np.where(logs < math.inf, logs, -math.inf).reshape(z.shape) + slope

        return log_integrals(log_integrand, np.sort(np.clip(edges, first, last), axis=1), 1e-8)


def _log_convolution(one: _Term, other: _Term, x: Reals) -> Reals:
    """Each half of the range is integrated along the term whose support ends it, where that term
    may have a pole, or in whose body it lies; the other term's argument then keeps its digits."""
    start, stop = np.maximum(one.low, x - other.high), np.minimum(one.high, x - other.low)
    room = min(one.axis.spread, other.axis.spread)
    between = np.clip((one.axis.centre + x - other.axis.centre) / 2, start + room, stop - room)
    middle = np.where(np.isfinite(stop - start), (start + stop) / 2, between)
    leads = one.axis.centre <= x - other.axis.centre
    halves = [
        (np.where(np.isfinite(start), start == one.low, leads), True),
        (np.where(np.isfinite(stop), stop == one.high, ~leads), False),
    ]
    logs = np.full(len(x), -math.inf)
    for owned, lower in halves:
        for term, partner, rows, cut, from_below in (
            (one, other, owned, middle, lower),
            (other, one, ~owned, x - middle, not lower),
        ):
            rows = rows & (start < stop)
            end = np.full(rows.sum(), term.low if from_below else term.high)
            limits = (end, cut[rows]) if from_below else (cut[rows], end)
            logs[rows] = np.logaddexp(logs[rows], term.log_part(partner, x[rows], *limits))
    return logs


def smooth_sum(first: Distribution, second: Distribution) -> Smooth:
    one, other = _Term(first), _Term(second)
    centre = one.axis.centre + other.axis.centre
    axis = Axis(
        one.low + other.low, one.high + other.high, centre, one.axis.spread + other.axis.spread
    )
    levels = np.array([1e-9, 0.01, 0.25])
    points = np.append(
        first._ppf(levels) + second._ppf(levels), first._isf(levels) + second._isf(levels)
    )
    # Modes that lie far apart show in the quantiles of the wider term.
    wide, narrow = (one, other) if one.axis.spread > other.axis.spread else (other, one)
    points = np.append(points, wide.marks[:: len(wide.marks) // 32 + 1] + narrow.axis.centre)
    breaks = np.unique(np.add.outer(*(breaks_of(law)[:_MOST_BREAKS] for law in (first, second))))
    breaks = breaks[:: len(breaks) // _MOST_BREAKS + 1]
    ends = np.abs([[one.low, one.high], [other.low, other.high]])
    grain = np.where(np.isfinite(ends), ends, 0.0).max(axis=0)
    cost = 4 * (len(one.marks) + len(other.marks))
    table = Smooth(
        lambda x: in_blocks(lambda part: _log_convolution(one, other, part), x, cost),
        axis,
        points,
        breaks,
        (grain[0], grain[1]),
    )
    if not abs(table._log_total) < 1e-5:
        raise ValueError(
            f"the density of the sum of {first!r} and {second!r} is too rough to integrate: its "
            f"area came to {math.exp(table._log_total):.7g}; sample works as it is"
        )
    return table
