"""Integrates or sums an unnormalised density, refining its panels until both tails are accurate.

Draws depend on its last bits, so it uses rvc's own `exp` and `log`, and no BLAS. For many short
integrals that need only agree to rounding, there is `_batches.log_integrals`.
"""

import math
import sys
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from rvc._core._arrays import Reals
from rvc._core._limits import MARKED_POINTS
from rvc._native import tabular as native
from rvc._native._kernels import exp, log
from rvc._numerics import _layout
from rvc._numerics._cumulative import Cumulative
from rvc._numerics._density import FAINTEST, Density
from rvc._numerics._layout import FROM_HIGH, FROM_LOW, LISTED, PLAIN, TO_INFINITY
from rvc._numerics._refine import TAIL_TOLERANCE, TOLERANCE, U_ERROR, ranks_within
from rvc._numerics._samples import POWERS_OVERFLOW, Samples

_MOST_PANELS = 2**18
_MOST_LISTED = 2**22
_MOST_ROUNDS = 400
_MOST_RESTARTS = 16
_MANY = 32  # failing panels: more than a few jumps or modes explain
_ROUGH = 1e-3  # a relative error at which a series says nothing of a panel's shape
_ROUNDING = 4e-16  # about two ulp, as a relative error
_LEAST_AIM = 1e-27  # TAIL_TOLERANCE of a tail of 2**-64, which is the least that a word reaches
_UNSEEN = 1e-22  # a tail that is a few hundred times less than any word reaches
_PANEL_ERROR = 1e-13  # a typical panel's share of TOLERANCE
_LOG_2 = 0.6931471805599453

# The Chebyshev extrema, in 256ths so that nodes are exact doubles even beside a pole at 1.
_NODES = (
    np.array([0, 2, 10, 22, 37, 57, 79, 103, 128, 153, 177, 199, 219, 234, 246, 254, 256]) / 256
)

# The columns of the table of panels. The last five describe the density there.
LOW, HIGH, KIND, ROW, TOP, MEAN, ERROR, AT_ENDS = range(8)


@cache
def _to_series() -> Reals:
    """From values at the nodes to Chebyshev terms. LAPACK's last bits would vary by machine."""
    n = len(_NODES)
    system = np.hstack([chebyshev.chebvander(2 * _NODES - 1, n - 1), np.eye(n)])
    for j in range(n):
        pivot = j + int(np.argmax(np.abs(system[j:, j])))
        system[[j, pivot]] = system[[pivot, j]]
        row = system[j] / system[j, j]
        system -= np.outer(system[:, j], row)
        system[j] = row
    return np.ascontiguousarray(system[:, n:].T)


class _NewAnchors(Exception):
    """Poles or far modes have turned up, and the panels must be laid out again."""


class _Integration:
    def __init__(self, density: Density, points: Sequence[float], may_add_modes: bool) -> None:
        self.density, self.whole = density, density.whole
        self.may_add_modes = may_add_modes
        low, high = float(density.low), float(density.high)
        inner = {float(point) for point in (0.0, *points) if low < point < high}
        if max(map(abs, filter(math.isfinite, (low, high, 0.0, *inner)))) > 2.0**1018:
            # No octave fits beyond such an anchor.
            low, high = max(low, -sys.float_info.max), min(high, sys.float_info.max)
        self.anchors = low, *sorted(inner), high + self.whole
        inside = math.nextafter(low, high), math.nextafter(high, low)
        self.bounds = (low, high) if self.whole or inside[0] > inside[1] else inside
        self.panels = np.empty((0, 8))
        self.series: list[Reals] = [np.array([[0.5, 0.5] + [0.0] * 16])]  # row 0 is flat
        self.lists: dict[float, Reals] = {}
        self.samples = Samples(density)
        self.doubtful, self.error_before = False, math.inf
        self.tail_failures: list[int] = []

    def evaluate(self, x: Reals) -> Reals:
        flat = x.ravel().clip(*self.bounds)
        logs = self.density.logs(np.floor(flat) if self.whole else flat)
        self.samples.add(flat, logs)
        sound = logs < np.inf
        if not sound.all():
            self.doubtful, logs = True, np.where(sound, logs, -np.inf)
        return logs.reshape(x.shape)

    def judge_bad_points(self, centre: float, log_total: float) -> None:
        if not self.whole and (poles := self.samples.poles(self.anchors)):
            raise _NewAnchors(*poles[:8])
        self.samples.refuse_bad_points(self.anchors, centre, log_total)
        self.doubtful = False

    def measure(self, new: Reals) -> None:
        """Adds these panels, with what the density does on them."""
        table = np.zeros((len(new), 8))
        table[:, :3] = new
        low, high, kind = new.T
        widths = high - low
        x = low[:, None] + widths[:, None] * _NODES
        check_at = None
        if self.whole:  # all nodes of a wide panel are even, so one odd point checks the fit
            x, check_at = np.hstack([x, x[:, 8:9] + 1]), 2 / widths
        caps = np.flatnonzero(kind)
        for i in caps:
            x[i], x[i, 1], x[i, 2] = _layout.cap_points(tuple(new[i].tolist()))
        logs = self.evaluate(x)
        series, table[:, TOP:] = native.fit_panels(logs, _to_series(), widths, check_at)
        # Steps within the rounding of a huge log density are no sign of a mode.
        table[table[:, TOP] - logs.min(1) < 1e-14 * np.abs(table[:, TOP]), ERROR] = 0.0
        table[:, ROW] = sum(map(len, self.series)) + np.arange(len(new))
        self.series.append(series)
        for i in caps:
            table[i, ROW:] = (0, *_power_law(logs[i, :3].tolist(), kind[i] >= TO_INFINITY))
        if self.whole:
            # Only a power of two has whole nodes.
            uneven = (kind == PLAIN) & (np.frexp(widths)[0] != 0.5)
            table[uneven, ERROR] = table[uneven, MEAN]
            self.list_terms(table, (kind == PLAIN) & (widths <= LISTED) & (np.abs(low) < 2**53))
        table = np.concatenate([self.panels, table])
        self.panels = table[np.argsort(table[:, LOW], kind="stable")]

    def list_terms(self, table: Reals, listed: NDArray[np.bool_]) -> None:
        if not listed.any():
            return
        counts = (table[listed, HIGH] - table[listed, LOW]).astype(np.int64)
        logs = self.evaluate(np.repeat(table[listed, LOW], counts) + ranks_within(counts))
        for i, terms in zip(
            np.flatnonzero(listed), np.split(logs, np.cumsum(counts)), strict=False
        ):
            top = terms.max()
            mean = np.cumsum(exp(terms - top))[-1] / len(terms) if top > -np.inf else 0.0
            table[i, ROW:] = 0, top, mean, 0.0, 1.0
            if mean:
                self.lists[table[i, LOW]] = terms

    def weigh(self) -> tuple[Reals, Reals, float]:
        """Each panel's share of the mass and its error, and the log of the total."""
        panels = self.panels
        logs = (panels[:, TOP] - panels[:, TOP].max()) + log(panels[:, HIGH] - panels[:, LOW])
        if panels[:, TOP].max() == -np.inf:
            return np.zeros(len(logs)), np.zeros(len(logs)), -math.inf
        sizes = exp(logs - logs.max())
        masses = sizes * panels[:, MEAN]
        total = np.cumsum(masses)[-1]
        log_total = panels[:, TOP].max() + logs.max() + log(total)
        return masses / total, sizes * panels[:, ERROR] / total, log_total

    def hunt(self) -> None:
        density = self.density
        if not (self.whole and density.high - density.low < 64 * LISTED):
            for x in _layout.hunting_grounds(density.low, density.high, self.whole):
                x = x[np.abs(x) < 2**17] if density.cautious else x
                logs = self.evaluate(x)
                sides = [side for side in (x < 0, x >= 0) if np.any(logs[side] > -np.inf)]
                if sides:
                    raise _NewAnchors(*(x[side][np.argmax(logs[side])].item() for side in sides))
        raise ValueError(
            f"{density.name} is 0 at every point tried from {density.low} to {density.high}; "
            "give a narrower support, or a point where it is positive in points="
        )

    def look_out(self, log_total: float) -> float:
        """Starts again if a mode has been missed; or, with no room for it, gives its rough mass."""
        if self.density.lookouts is None:
            return 0.0
        x, values = self.density.lookouts()
        firsts = np.concatenate([[0], x.searchsorted(self.panels[1:, LOW]), [len(x)]])
        tops = self.panels[:, TOP]
        if self.density.lookouts_are_logs:  # in units of the total, and kept within the doubles
            values, tops = exp(np.minimum(values - log_total, -FAINTEST)), tops - log_total
            values[values < exp(FAINTEST)], log_total = 0.0, 0.0
        above = values > np.repeat(2 * exp(tops), firsts[1:] - firsts[:-1])
        for cap in np.flatnonzero(np.isin(self.panels[:, KIND], (FROM_LOW, FROM_HIGH))):
            # So near a pole, a higher value is the pole's own, and an anchor would cut it short.
            if self.panels[cap, AT_ENDS] > 0 and _layout.is_innermost(*self.panels[cap, :KIND]):
                above[firsts[cap] : firsts[cap + 1]] = False
        if len(x) < 2 or not above.any():
            return 0.0
        above &= (values < np.inf) & ~np.isin(x, self.anchors)
        heights = np.pad(np.where(above, values, 0.0), 1)
        peaks = np.flatnonzero(above & (values > heights[:-2]) & (values >= heights[2:]))
        if len(peaks) and self.may_add_modes:
            highest = peaks[np.argsort(-values[peaks], kind="stable")[:MARKED_POINTS]]
            raise _NewAnchors(*x[highest].tolist())
        return min(float(np.sum(exp(log(values[above]) - log_total) * np.gradient(x)[above])), 1.0)

    def next_panels(self, masses: Reals, errors: Reals) -> Reals:
        """Takes out the panels that are not good enough, and gives what replaces them."""
        low, high, kind, _, top, mean, error, at_ends = self.panels.T
        tails = np.minimum(np.cumsum(masses), np.cumsum(masses[::-1])[::-1]) - masses
        body_aim = TOLERANCE / max(len(low), 200)
        aim = (TAIL_TOLERANCE * tails).clip(_LEAST_AIM, body_aim)
        grain = np.spacing(np.maximum(np.abs(low), np.abs(high))) / (high - low)
        failed = (errors > aim) & (error > _ROUNDING * (4 + np.abs(top)))
        # An error that one ulp of x explains may be noise, which more panels would only multiply.
        failed &= (error > 2 * grain) | ((grain < 2.0**-12) & (np.count_nonzero(failed) < 64))
        # A node on the far flank of a narrow mode shows as a local maximum, however faint.
        rough = error > _ROUGH * mean
        padded = np.concatenate([[-np.inf], top, [-np.inf]])
        peaks = rough & ((top >= np.maximum(padded[:-2], padded[2:])) | (at_ends < 0.5))
        if np.count_nonzero(peaks) <= 256:
            failed |= peaks
        failed &= (kind == PLAIN) & (grain < 0.25)
        if self.density.frugal and self.tails_are_noisy(failed & (errors <= body_aim)):
            failed &= errors > body_aim
        parts = np.where(rough, 8, np.where(errors > 4096 * aim, 4, 2))[failed]
        is_noise = len(parts) > 1024 and 0.7 * self.error_before < errors.sum() < 0.01
        self.error_before = errors.sum()
        if (
            is_noise
            or len(low) + parts.sum() > _MOST_PANELS
            or len(self.lists) * LISTED > _MOST_LISTED
        ):
            return np.empty((0, 3))
        new = [_layout.split(low[failed], high[failed], parts)] if len(parts) else []
        for i in np.flatnonzero(kind):
            replacement = self.replace_cap(self.panels[i], masses[i], errors[i] > aim[i])
            if replacement:
                failed[i] = True
                new.append(np.array(replacement))
        self.panels = self.panels[~failed]
        return np.concatenate(new) if new else np.empty((0, 3))

    def tails_are_noisy(self, failed: NDArray[np.bool_]) -> bool:
        """Whether splitting many panels of the tails has ever left as many that fail."""
        counts = self.tail_failures
        counts.append(int(np.count_nonzero(failed)))
        return any(_MANY <= before <= after for before, after in pairwise(counts))

    def replace_cap(self, cap: Reals, mass: float, inexact: bool) -> list[_layout.Panel]:
        low, high, kind, _, top, mean, error, power = cap.tolist()
        finite = kind in (FROM_LOW, FROM_HIGH)
        if top == -math.inf:
            return []
        if power > 0 and (
            not inexact and (power > 0.9 or mass < _PANEL_ERROR) if finite else mass < _UNSEEN
        ):
            return []
        if finite or top > self.density.faintest:
            more = _layout.extend((low, high, int(kind)), self.whole, self.density.cautious)
            if more:
                return more
        if finite and error > 0.1 * mean and power != 0:
            return [(low, high, PLAIN)]  # no power law: the density changes within a few ulp
        if power <= 0 and mass > _PANEL_ERROR:
            end = (low if kind == FROM_LOW else high) if finite else math.copysign(math.inf, low)
            raise ValueError(
                f"{self.density.name} must have a finite total, but it diverges towards {end}"
            )
        return []

    def run(self) -> Cumulative:
        new = _layout.first_panels(self.anchors, self.whole, self.density.cautious)
        if not len(new):
            raise ValueError(f"doubles cannot tell apart the integers near {self.density.low}")
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            self.measure(new)
            masses, errors, log_total = self.weigh()
            if self.doubtful:
                self.judge_bad_points(self.panels[np.argmax(masses), LOW], log_total)
            if log_total == -math.inf:
                self.hunt()
            if not rounds_left or not len(new := self.next_panels(masses, errors)):
                break
        return self.finish(masses, errors, log_total)

    def finish(self, masses: Reals, errors: Reals, log_total: float) -> Cumulative:
        missed = self.look_out(log_total) + self.cut_short(masses)
        self.samples.inspect_drops(self.panels[np.argmax(masses), LOW], log_total)
        low, high, kind, rows, top, mean, _, at_ends = self.panels.T
        beyond = kind >= TO_INFINITY
        u_error = float(errors[~beyond].sum() + masses[beyond].sum()) + missed
        if u_error > U_ERROR / 2 and not self.whole:
            u_error -= self.cancelled_error(masses, errors, log_total) + self.faded_error(errors)
        powers = np.where(kind == FROM_LOW, 1, -1) * np.where(kind % 3 > 0, at_ends.clip(0), 0.0)
        powers[beyond] = 0.0
        kept = (masses > 0) & ~(beyond & self.whole)
        columns = [column[kept] for column in (low, high, masses, rows.astype(np.intp), powers)]
        if self.lists:
            terms = [self.lists.get(start) for start in low[kept].tolist()]
            counts = np.array([1 if logs is None else len(logs) for logs in terms])
            shares = [
                np.ones(1) if logs is None else exp(logs - height) / (average * len(logs))
                for logs, height, average in zip(terms, top[kept], mean[kept], strict=True)
            ]
            columns = [np.repeat(column, counts) for column in columns]
            columns[0] += ranks_within(counts)
            columns[1] = np.where(np.repeat(counts, counts) > 1, columns[0] + 1, columns[1])
            columns[2] *= np.concatenate(shares)
            columns = [column[columns[2] > 0] for column in columns]
        inner = kept & ~beyond
        reach = low[inner].min(initial=math.inf), high[inner].max(initial=-math.inf)
        series = np.concatenate(self.series)
        return Cumulative(
            columns, series, self.whole, log_total, u_error, reach, self.anchors[1:-1]
        )

    def cancelled_error(self, masses: Reals, errors: Reals, log_total: float) -> float:
        """By how much the sum of the panels' errors exceeds the error of their running total.

        At thousands of slight kinks the errors have both signs and mostly cancel. The panels that
        matter are integrated again as halves, to see what is left.
        """
        low, high, kind = self.panels.T[:3]
        exact_nodes = high - low >= 2**10 * np.spacing(np.maximum(np.abs(low), np.abs(high)))
        chosen = (kind == PLAIN) & exact_nodes & (errors > TOLERANCE / len(low))
        if not chosen.any() or errors[chosen].max() > U_ERROR:
            return 0.0
        widths = np.repeat((high - low)[chosen] / 2, 2)
        starts = np.column_stack([low[chosen], low[chosen] + widths[::2]]).ravel()
        logs = self.evaluate(starts[:, None] + widths[:, None] * _NODES)
        top, mean = native.fit_panels(logs, _to_series(), widths, None)[1].T[:2]
        again = (exp(top + log(widths) - log_total) * mean).reshape(-1, 2).sum(axis=1)
        drift = np.abs(np.cumsum(again - masses[chosen])).max()
        # Twice, since the total drifts too; and a point may lie inside the worst panel.
        return max(float(errors[chosen].sum() - 2 * drift - errors[chosen].max()), 0.0)

    def faded_error(self, errors: Reals) -> float:
        """The part of the caps' errors that was allowed for a drift of the power which never ends.

        A smooth factor beside a pole makes a drift that halves with each octave instead.
        """
        faded = 0.0
        for i in np.flatnonzero(np.isin(self.panels[:, KIND], (FROM_LOW, FROM_HIGH))):
            power = self.panels[i, AT_ENDS]
            if 0 < power < 1 and errors[i] > _PANEL_ERROR:
                points = _layout.cap_points(tuple(self.panels[i, :ROW].tolist()), count=4)
                outer, inner = np.diff(self.evaluate(np.array(points)), 2)
                faded += errors[i] * (1 - power) * (0.4 < inner / outer < 0.6)
        return float(faded)

    def cut_short(self, masses: Reals) -> float:
        """The last octave's mass, if a tail stops dead so far out that a power has overflowed."""
        alive = self.panels[self.panels[:, TOP] > -np.inf]
        lost = 0.0
        for end, edge in ((self.density.low, alive[0, LOW]), (self.density.high, alive[-1, HIGH])):
            if math.isinf(end) and POWERS_OVERFLOW < abs(edge) < 1e300:
                lost += masses[self.panels[:, LOW] / edge > 0.49].sum()
        return float(lost)


def _power_law(logs: list[float], outwards: bool) -> tuple[float, ...]:
    """A cap's columns from TOP on. In the last, each octave deeper has 2**-power of the mass.

    A power of 0 means a steady divergence, and -1 that no power law fits.
    """
    first, second, third = logs
    top = max(logs)
    if top == -math.inf:
        return top, 0.0, 0.0, 1.0
    width_power = -1 if outwards else 1
    power, deeper = (width_power + (a - b) / _LOG_2 for a, b in ((first, second), (second, third)))
    doubt = abs(power - deeper)
    if not (math.isfinite(doubt) and power > 1e-9):
        return top, 1.0, 1.0, 0.0 if doubt < 1e-6 else 1.0 if third == -math.inf else -1.0
    # A drift beyond rounding goes on over about 1 / power octaves.
    rounding = 2e-16 * abs(top)
    drift = max(doubt - 4 * rounding, 0.0) / min(power, 1.0)
    mean = exp(first - top) / power
    return top, mean, mean * min((2 * drift + rounding) / power, 1.0), power


def integrate(density: Density, points: Sequence[float] = ()) -> Cumulative:
    """The cumulative table. `points` are where the density is known to have modes or breaks."""
    with np.errstate(all="ignore"):
        for restarts in range(_MOST_RESTARTS):
            may_add_modes = restarts < _MOST_RESTARTS // 2 and len(points) <= MARKED_POINTS
            try:
                return _Integration(density, points, may_add_modes).run()
            except _NewAnchors as found:
                points = [*points, *found.args]
    raise density.refuse(points[-1])
