"""Wagner and Wilson (1996), "Using univariate Bezier distributions to model simulation input
processes": a distribution function drawn as a Bezier curve."""

from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from rvc._core._arrays import Reals, finite_vector, warn_if_misaligned
from rvc._core._limits import BEZIER_POINTS
from rvc._numerics._roots import least_reaching
from rvc.distributions._numerical import Numerical
from rvc.distributions.data._segments import check_span


def _curve(points: Reals, t: Reals) -> Reals:
    """The Bernstein polynomial, nested so that it takes linear time and only + - * /."""
    degree, rest = len(points) - 1, 1 - t
    total, power, choices = np.full(t.shape, points[0]), np.ones(t.shape), 1.0
    for i in range(1, degree + 1):
        choices, power = choices * (degree - i + 1) / i, power * t
        total = total * rest + points[i] * (choices * power)
    return total


def _slope(points: Reals, t: Reals) -> Reals:
    return (len(points) - 1) * _curve(np.diff(points), t)


def _parameter(points: Reals, values: Reals) -> Reals:
    """Where a curve that rises from 0 reaches these values."""
    t = least_reaching(lambda t: _curve(points, t), values, 0.0, 1.0)
    return np.where(values <= 0, 0.0, np.where(values >= points[-1], 1.0, t))


def _refuse_falling(name: str, points: Reals) -> None:
    """Control points may fall, as long as their curve does not."""
    t = np.linspace(0, 1, 4097)
    slopes = _slope(points / np.ptp(points), t)
    if slopes.min() < -1e-12:
        raise ValueError(
            f"{name} must give a rising curve, but it falls at t = {t[slopes.argmin()]}"
        )


class Bezier(Numerical):
    """The distribution function is the Bezier curve with control points (x[i], cumulative[i]).

    Both coordinates of the curve must rise, as they do whenever those of the control points do.

    Parameters
    ----------
    x : array_like
        From 2 to 100 points. The first and the last are the ends of the support.
    cumulative : array_like
        The height of each point, from 0 at the first to 1 at the last.
    method : {"inversion"}, optional
        The only method: a table of the quantile function.

    Notes
    -----
    With the Bernstein polynomials ``b[i](t)``, the cdf at ``sum(x[i] * b[i](t))`` is
    ``sum(cumulative[i] * b[i](t))``: Wagner and Wilson (1996). SciPy has no equivalent.

    Examples
    --------
    >>> import rvc
    >>> d = rvc.Bezier([0, 4, 6, 10], [0, 0, 1, 1])
    >>> round(d.median(), 6), round(d.mean(), 6)
    (5.0, 5.0)
    """

    def __init__(self, x: ArrayLike, cumulative: ArrayLike, *, method: str | None = None) -> None:
        places, levels = finite_vector("x", x, least=2), finite_vector("cumulative", cumulative, 2)
        if not len(levels) == len(places) <= BEZIER_POINTS:
            raise ValueError(
                f"x and cumulative must have the same length, at most {BEZIER_POINTS}, "
                f"got {len(places)} and {len(levels)}"
            )
        if levels[0] != 0 or abs(levels[-1] - 1) > 1e-12:
            raise ValueError(f"cumulative must run from 0 to 1, got {levels[0]} to {levels[-1]}")
        if not places[0] < places[-1]:
            raise ValueError(f"x must end above its start, got {places[0]} to {places[-1]}")
        check_span("x", places)
        warn_if_misaligned(x=x, cumulative=cumulative)
        self._define(method, "inversion", x=places, cumulative=levels)
        self._support = low, high = places.item(0), places.item(-1)
        self._width = high - low
        _refuse_falling("x", places - low)
        # Each tail has its own curve from (0, 0) to (1, 1), so that neither loses digits.
        self._up = (places - low) / self._width, levels / levels[-1]
        self._down = (high - places[::-1]) / self._width, 1 - self._up[1][::-1]
        _refuse_falling("cumulative", self._up[1])
        self._tabulate()

    def _cdf(self, x: Reals) -> Reals:
        t = _parameter(self._up[0], (x - self._support[0]) / self._width)
        return _curve(self._up[1], t).clip(0, 1)

    def _sf(self, x: Reals) -> Reals:
        t = _parameter(self._down[0], (self._support[1] - x) / self._width)
        return _curve(self._down[1], t).clip(0, 1)

    def _ppf(self, u: Reals) -> Reals:
        share = _curve(self._up[0], _parameter(self._up[1], u))
        return self._with_ends(self._support[0] + self._width * share, u, upper=False)

    def _isf(self, u: Reals) -> Reals:
        share = _curve(self._down[0], _parameter(self._down[1], u))
        return self._with_ends(self._support[1] - self._width * share, u, upper=True)

    def _log_density(self, x: Reals) -> Reals:
        from_low, from_high = x - self._support[0], self._support[1] - x
        ratios = np.zeros(len(x))
        for (places, levels), distance, side in (
            (self._up, from_low, from_low <= from_high),
            (self._down, from_high, from_low > from_high),
        ):
            t = _parameter(places, distance[side] / self._width)
            rise, run = _slope(levels, t), _slope(places, t)
            # Where both stand still at an end, the limit comes from the first points that move.
            first = np.flatnonzero((places != 0) | (levels != 0))[0]
            ratios[side] = np.where(
                (rise == 0) & (run == 0), levels[first] / places[first], rise / run
            )
        return np.log(np.where(self._inside(x), np.abs(ratios), 0.0)) - np.log(self._width)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        """Gauss's rule is exact for these polynomials."""
        places, levels = self._up
        nodes, weights = legendre.leggauss(3 * len(places) // 2 + 1)
        t = (nodes + 1) / 2
        shares, masses = _curve(places, t), _slope(levels, t) * weights / 2
        mean = float(np.sum(masses * shares))
        variance = float(np.sum(masses * (shares - mean) ** 2))
        return self._support[0] + self._width * mean, self._width * (self._width * variance)
