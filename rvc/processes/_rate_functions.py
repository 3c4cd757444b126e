"""Arrivals from functions that the user wrote: a rate to thin, or an inverse cumulative rate."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rvc import _limits
from rvc._kernels import law
from rvc._native.processes import accumulate
from rvc.distributions._base import Reals
from rvc.processes._paths import STANDARD_EXPONENTIAL, TRIALS, Key, Path

_ROUNDING = 1e-12  # by which a function may pass its bound, or an inverse fall back
_PROBES = 2**14
_LEAST_LEVEL = 2.0**-64
_UNIFORM = law("random")


def evaluate(function: Callable[..., Any], points: Reals) -> tuple[Reals, Exception | None]:
    """The values up to the first point at which the function raises, and what it raised.

    The function gets all the points at once if it takes an array, and else one at a time.
    """
    with np.errstate(all="ignore"):
        if len(points) > 1:
            try:
                values = np.asarray(function(points.copy()))
                if values.shape == points.shape and values.dtype.kind in "biuf":
                    return values.astype(np.float64, copy=False), None
            except Exception:
                pass  # a true error comes again below, with its point
        known: list[float] = []
        try:
            for point in points:
                value = function(point)
                if isinstance(value, complex | str):
                    raise TypeError(f"the function must give a real number, got {value!r}")
                known.append(float(value))
        except Exception as error:
            error.add_note(f"rvc called {function!r} with {points.item(len(known))!r}")
            return np.array(known), error
        return np.array(known), None


def evaluate_all(function: Callable[..., Any], points: Reals) -> Reals:
    values, error = evaluate(function, points)
    if error is not None:
        raise error
    return values


class ThinningPath(Path):
    """Lewis and Shedler (1979), "Simulation of nonhomogeneous Poisson processes by thinning".

    Trials come at the rate `bound` throughout the window. It carries the time elapsed, and the
    number of trials since the last event.
    """

    def __init__(
        self,
        key: Key,
        start: float,
        rate: Callable[..., Any],
        bound: float,
        window: tuple[float, float],
    ) -> None:
        super().__init__(key, start, (0.0, 0))
        self._rate, self._bound = rate, bound
        self._begin, self._end = window
        self._gap = law("exponential", 1 / bound if bound else math.inf)
        self._trials = key.open(TRIALS)

    def return_to(self, checkpoint: Mapping[str, Any]) -> None:
        super().return_to(checkpoint)
        self._trials = self.key.open(TRIALS + checkpoint["position"])

    def _fill(self, out: Reals, until: float) -> int:
        elapsed, silence = self.carried
        self._gap.sample(self.gaps, None, None, out)
        elapsed = accumulate(out, elapsed, self._begin)
        heights = _UNIFORM.sample(self._trials, len(out)) * self._bound
        # The rate is never asked for beyond the horizon, where it need not be defined.
        trials = out[: np.searchsorted(out, min(math.nextafter(until, math.inf), self._end))]
        self.ended = len(trials) < len(out)
        rates = self._rates_at(trials)
        accepted = np.flatnonzero(heights[: len(rates)] < rates)
        longer = len(out) - 1 - accepted.item(-1) if len(accepted) else silence + len(out)
        self.carried = elapsed, longer
        patience = _limits.STEPS_PER_VALUE
        if until == math.inf and not self.ended and longer // patience > silence // patience:
            self._look_ahead(out.item(-1))
        out[: len(accepted)] = trials[accepted]
        return len(accepted)

    def _rates_at(self, times: Reals) -> Reals:
        """The rates up to the first that is wrong, at which the path fails."""
        rates, error = evaluate(self._rate, times)
        wrong = np.flatnonzero(~((rates >= 0) & (rates <= self._bound * (1 + _ROUNDING))))
        if len(wrong):
            first = wrong[0]
            error = ValueError(
                f"the rate must be from 0 to its bound {self._bound!r}, "
                f"got {rates.item(first)!r} at time {times.item(first)!r}"
            )
            rates = rates[:first]
        if error is not None:
            self.fail(error)
        return rates

    def _look_ahead(self, now: float) -> None:
        """After a long silence: is there any point in going on?"""
        # Multiples of the golden ratio fall in step with no period that the rate may have.
        shares = np.arange(1, _PROBES + 1) * 0.6180339887498949 % 1
        reach = _limits.EVENTS / self._bound
        ahead = np.concatenate([shares, shares / 32, shares / 1024]) * reach
        rates, error = evaluate(self._rate, now + ahead)
        if error is not None or not np.all(rates >= 0):
            return  # the trials will come to it
        if not rates.any():
            self.ended = True
        elif rates.max() * reach < 1:
            self.fail(
                ValueError(
                    f"the rate after time {now!r} is at most {rates.max():.3g}, too far below its "
                    f"bound {self._bound!r} for an event within {_limits.EVENTS:.0e} trials; "
                    "a rate of 0 would end the arrivals"
                )
            )


def level_at(inverse: Callable[..., Any], time: float, least: float = 0.0) -> float:
    """The cumulative rate at a time: the greatest level whose inverse is not past it."""

    def past(level: float) -> bool:
        return not evaluate_all(inverse, np.array([level])).item() <= time

    if past(least + _LEAST_LEVEL):
        return least
    low, step = least, 1.0
    while not past(low + step):
        low, step = low + step, 2 * step
        if low > 2.0**53:
            return math.inf
    high = low + step
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if past(middle) else (middle, high)
    return low


class InversePath(Path):
    """Maps a process of rate 1 through the inverse. It carries the level gained, and the time."""

    def __init__(self, key: Key, start: float, inverse: Callable[..., Any]) -> None:
        super().__init__(key, start, (0.0, start))
        self._inverse, self._base = inverse, level_at(inverse, start)
        if self._base == math.inf:
            raise ValueError(
                f"start must be a time that inverse_cumulative passes before 2**53, got {start!r}"
            )

    def _fill(self, out: Reals, until: float) -> int:
        gained, latest = self.carried
        STANDARD_EXPONENTIAL.sample(self.gaps, None, None, out)
        gained = accumulate(out, gained, self._base)
        times, error = evaluate(self._inverse, out)
        before = np.maximum.accumulate(np.concatenate([[latest], times]))
        with np.errstate(invalid="ignore"):
            rising = (times >= before[:-1] - _ROUNDING * np.abs(before[:-1])) | (
                before[:-1] == math.inf
            )
        count = len(times) if rising.all() else int(np.argmin(rising))
        if count < len(times):
            error = ValueError(
                "inverse_cumulative must never fall, and be inf where no events are left, but it "
                f"gives {times.item(count)!r} at {out.item(count)!r}, after {before.item(count)!r}"
            )
        if error is not None and before[count] < math.inf:
            self.fail(error)
        out[:count] = before[1 : count + 1]
        self.carried = gained, before.item(count)
        return count


class TableThinningPath(ThinningPath):
    """A table's rates need no checking, and where they end is known."""

    def _rates_at(self, times: Reals) -> Reals:
        return self._rate(times)

    def _look_ahead(self, now: float) -> None:
        pass
