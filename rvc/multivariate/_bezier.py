"""The bivariate Bezier law, whose distribution function is a Bezier surface."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from rvc._core._arrays import Reals, as_reals, finite_vector, refuse_first
from rvc._core._limits import BEZIER_POINTS
from rvc._native.vectors import BezierSampler
from rvc._numerics._roots import least_reaching
from rvc.multivariate._base import Inverse, RandomVector

_ROUNDING = 1e-7  # in a cumulative probability, which may have been a float32
_HALVINGS = 12  # each quarters the gap between a patch and its coefficients, to 6e-8 in all
_MOST_COEFFICIENTS = 2**18  # of the patches that are halved at once


class BivariateBezier(RandomVector):
    """A bounded pair whose distribution function is a Bezier surface.

    Parameters
    ----------
    x, y : array_like
        The ascending control points on each axis, 2 to 100 of each.
    cumulative : array_like, shape (len(x), len(y))
        The height at ``(x[i], y[j])``: 0 along the first row and column, and 1 at the last corner.
        The density must nowhere be negative, as is sure for a cumulated table of counts.

    Notes
    -----
    The marginals are ``Bezier(x, cumulative[:, -1])`` and ``Bezier(y, cumulative[-1])``. The first
    coordinate is inverted, and then the second given it: Wagner and Wilson (1995). SciPy has no
    equivalent.

    Examples
    --------
    >>> import rvc
    >>> flat = rvc.BivariateBezier([0, 2], [0, 5], [[0, 0], [0, 1]])
    >>> flat.mean().round(6), round(flat.pdf([1, 1]), 6)
    (array([1. , 2.5]), 0.1)
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, cumulative: ArrayLike) -> None:
        self._x, self._y = _control_points("x", x), _control_points("y", y)
        heights = _heights(cumulative, (len(self._x), len(self._y)))
        self._masses = np.diff(np.diff(heights, axis=0), axis=1)
        self._require_density()
        self._define(x=self._x, y=self._y, cumulative=heights)
        self._sampler = BezierSampler(self._x, self._y, heights)

    def _require_density(self) -> None:
        """A patch lies above its least coefficient and meets its corners, so halve the doubtful."""
        patches, corners, width = self._masses[None], np.zeros((1, 2)), 1.0
        across, up = (_halving_matrices(count) for count in self._masses.shape)
        offsets = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
        for _ in range(_HALVINGS):
            at_corners = patches[:, [0, 0, -1, -1], [0, -1, 0, -1]]
            if at_corners.min(initial=0.0) < -4 * _ROUNDING:
                patch, corner = np.unravel_index(at_corners.argmin(), at_corners.shape)
                s, t = (corners[patch] + width * offsets[corner])[:, None]
                raise ValueError(
                    "cumulative must give a density >= 0, but it is negative at "
                    f"({_curve(self._x, s)[0]:.6g}, {_curve(self._y, t)[0]:.6g})"
                )
            least = patches.min(axis=(1, 2))
            doubtful = np.argsort(least)[: _MOST_COEFFICIENTS // self._masses.size]
            doubtful = doubtful[least[doubtful] < -4 * _ROUNDING]
            patches, corners, width = patches[doubtful], corners[doubtful], width / 2
            patches = np.concatenate([across[i] @ patches @ up[j].T for i, j in offsets])
            corners = np.concatenate([corners + width * offset for offset in offsets])

    def _moment(self, powers: tuple[int, int], centre: Reals) -> float:
        """In units of the spans, in which nothing overflows.

        The law mixes products of beta laws, and Gauss's rule is exact for its polynomials.
        """
        parts = []
        for points, power, origin in zip((self._x, self._y), powers, centre, strict=True):
            nodes, weights = np.polynomial.legendre.leggauss(2 * len(points))
            t, degree = (nodes + 1) / 2, len(points) - 1
            integrand = weights / 2 * _curve((points - origin) / np.ptp(points), t) ** power
            parts.append(degree * integrand @ _basis(degree - 1, t))
        return float(parts[0] @ self._masses @ parts[1])

    def mean(self) -> Reals:
        start = np.array([self._x[0], self._y[0]])
        return start + self._spans() * [self._moment((1, 0), start), self._moment((0, 1), start)]

    def cov(self) -> Reals:
        mean, spans = self.mean(), self._spans()
        first, both, second = (self._moment(powers, mean) for powers in ((2, 0), (1, 1), (0, 2)))
        with np.errstate(over="ignore"):
            return np.array([[first, both], [both, second]]) * np.outer(spans, spans)

    def _spans(self) -> Reals:
        return np.array([np.ptp(self._x), np.ptp(self._y)])

    def _log_density(self, x: Reals) -> Reals:
        parts = []
        for points, column in zip((self._x, self._y), x.T, strict=True):
            t = least_reaching(partial(_curve, points - points[0]), column - points[0], 0.0, 1.0)
            inside = (points[0] <= column) & (column <= points[-1])
            basis = _basis(len(points) - 2, t)
            parts.append(np.where(inside[:, None], basis / (basis @ np.diff(points))[:, None], 0.0))
        return np.log(np.einsum("ni,ij,nj->n", parts[0], self._masses, parts[1]).clip(0.0))

    @property
    def _inverse(self) -> Inverse:
        return self._sampler.from_words


def _control_points(name: str, given: ArrayLike) -> Reals:
    points = finite_vector(name, given, least=2)
    if len(points) > BEZIER_POINTS:
        raise ValueError(f"{name} must have at most {BEZIER_POINTS} points, got {len(points)}")
    refuse_first(name, points, np.r_[False, points[1:] < points[:-1]], "at least the one before")
    if not 0 < points.item(-1) - points.item(0) < math.inf:
        raise ValueError(f"{name} must span a finite width > 0, got {points[0]} to {points[-1]}")
    return points


def _heights(given: ArrayLike, shape: tuple[int, int]) -> Reals:
    heights = np.array(as_reals("cumulative", given), order="C")
    if heights.shape != shape:
        raise ValueError(
            f"cumulative must have shape (len(x), len(y)) = {shape}, got shape {heights.shape}"
        )
    refuse_first("cumulative", heights, ~(np.abs(heights) < 1e100), "finite")
    fixed = np.full(shape, np.nan)
    fixed[0] = fixed[:, 0] = 0.0
    refuse_first("cumulative", heights, np.abs(heights - fixed) > _ROUNDING, "0")
    fixed[-1, -1] = 1.0
    refuse_first("cumulative", heights, np.abs(heights - fixed) > 2 * _ROUNDING, "1")
    return np.where(np.isnan(fixed), heights, fixed)


def _basis(degree: int, t: Reals) -> Reals:
    """Bernstein's polynomials, in a row for each t."""
    k = np.arange(degree + 1)
    choices = np.array([float(math.comb(degree, i)) for i in k])
    return choices * t[:, None] ** k * (1 - t[:, None]) ** (degree - k)


def _curve(points: Reals, t: Reals) -> Reals:
    return _basis(len(points) - 1, t) @ points


def _halving_matrices(count: int) -> tuple[Reals, Reals]:
    """They take a curve's control points to those of its first half, and of its second."""
    first = np.array([[math.comb(i, j) / 2**i for j in range(count)] for i in range(count)])
    return first, first[::-1, ::-1]
