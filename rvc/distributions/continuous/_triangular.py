"""The triangular law."""

import math
from typing import Any

import numpy as np

from rvc._core._arrays import Reals
from rvc._core._model import Method
from rvc._native.sampler import Sampler
from rvc.distributions._declarations import (
    LAW_AND_KELTON,
    catalogue,
)
from rvc.distributions._estimation._fittable import Fixed, Observations, Solution
from rvc.distributions._kernels import (
    between,
    kernel,
)
from rvc.distributions.continuous._interval import HIGH, LOW, MODE, OnInterval


class Triangular(OnInterval):
    """The law whose density rises in a line from `low` to `mode`, and falls in one to `high`.

    Parameters
    ----------
    low, mode, high : float
        The least, the likeliest and the greatest value.
    method : str, optional
        One of `methods`. The default is the first.

    Notes
    -----
    The density peaks at ``2 / (high - low)``. It is drawn by inversion (Devroye 1986, II.2).
    SciPy's is ``scipy.stats.triang((mode - low) / (high - low), low, high - low)``.

    Examples
    --------
    >>> import rvc
    >>> rvc.Triangular(1, 2, 6).mean()
    3.0
    """

    parameters = (LOW, MODE, HIGH)
    methods = catalogue(
        {
            **catalogue(),
            "composition": Method(f"{LAW_AND_KELTON}, 8.2.2"),
            "convolution": Method(f"{LAW_AND_KELTON}, 8.2.3"),
        }
    )

    def __init__(self, low: float, mode: float, high: float, *, method: str | None = None) -> None:
        self._declare(method, low=low, mode=mode, high=high)

    def _kernel(self) -> Sampler:
        return kernel("triangular", *self._corners)

    def _textbook(self) -> Sampler:
        low, mode, high = self._corners
        if self._method == "composition":
            return between(low, high).of_steps("triangle_composition", (mode - low) / (high - low))
        rounding = 4 * math.ulp(max(abs(low), abs(high)))
        is_symmetric = abs((mode - low) - (high - mode)) <= rounding
        self._require(is_symmetric, "the mode to be midway", instead="composition")
        return between(low, high).of_steps("triangle_convolution")

    @property
    def _corners(self) -> tuple[Any, Any, Any]:
        return self._params["low"], self._params["mode"], self._params["high"]

    def mean(self) -> float:
        low, mode, high = self._corners
        return mode + ((high - mode) - (mode - low)) / 3

    def std(self) -> float:
        rising = self._share(self._params["mode"], False)
        return self._width * np.sqrt((1 - rising * (1 - rising)) / 18)

    def _height(self, x: Reals) -> Reals:
        """As a fraction of the peak."""
        low, mode, high = self._corners
        # A side of no width gives nan at its end.
        return np.fmin((x - low) / (mode - low), (high - x) / (high - mode))

    def _logpdf(self, x: Reals) -> Reals:
        return np.log(2 * self._height(x)) - np.log(self._width)

    def _tail(self, x: Reals, upper: bool) -> Reals:
        mode, height = self._params["mode"], self._height(x)
        # A triangle up to the mode, and past it a trapezoid too.
        past = (mode - x) if upper else (x - mode)  # as a share of the width, it might underflow
        whole_side = self._share(mode, upper) + past / self._width * (1 + height)
        return np.where(past > 0, whole_side, self._share(x, upper) * height)

    def _quantile(self, u: Reals, upper: bool) -> Reals:
        mode = self._params["mode"]
        near, far = self._share(mode, upper), self._share(mode, not upper)
        # 1 - sqrt((1 - u) far), without the cancellation.
        past_mode = (near + u * far) / (1 + np.sqrt((1 - u) * far))
        return self._point(np.where(u <= near, np.sqrt(u) * np.sqrt(near), past_mode), upper)

    def _cdf(self, x: Reals) -> Reals:
        return self._tail(x, False)

    def _sf(self, x: Reals) -> Reals:
        return self._tail(x, True)

    def _ppf(self, u: Reals) -> Reals:
        return self._quantile(u, False)

    def _isf(self, u: Reals) -> Reals:
        return self._quantile(u, True)

    def _breakpoints(self) -> Reals:
        low, mode, high = self._corners
        return np.array([mode] if low < mode < high else [], float)

    @classmethod
    def _fit_solution(cls, data: Observations, fixed: Fixed) -> Solution:
        from rvc.distributions._estimation._triangle import most_likely_triangle

        low, high = fixed.get("low", -math.inf), fixed.get("high", math.inf)
        is_pinned = (low, high) == (data.least, data.greatest)  # one of the two is then impossible
        if "mode" in fixed or data.censored is not None or is_pinned:
            return None
        return most_likely_triangle(data.terms.seen, low, high)
