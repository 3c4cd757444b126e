"""The Pareto law."""

import math
from typing import Any

import numpy as np

from rvc._core._arrays import Reals
from rvc._native.sampler import Sampler
from rvc._numerics._elementary import log_growth
from rvc.distributions._declarations import (
    SCALE,
    SHAPE,
)
from rvc.distributions._estimation._fittable import Fixed, Observations, Solution
from rvc.distributions._kernels import (
    Placing,
    kernel,
)
from rvc.distributions.continuous._placed import Placed


class Pareto(Placed):
    """The classical Pareto law, with survival function (scale / x)**shape from `scale` on.

    Parameters
    ----------
    shape : float
        From 1e-300 to 1e300. Moments of this order and above diverge.
    scale : float
        The least value.
    method : str, optional
        One of `methods`. The default is the first.

    Notes
    -----
    The density is ``shape scale**shape / x**(shape + 1)``. It is drawn by inversion (Devroye 1986,
    II.2), as ``scale + scale * rng.pareto(shape)``, since NumPy's law starts at zero. SciPy's is
    ``scipy.stats.pareto(shape, scale=scale)``.

    Examples
    --------
    >>> import rvc
    >>> rvc.Pareto(3, scale=2).mean()
    3.0
    """

    parameters = (SHAPE, SCALE)

    def __init__(self, shape: float, scale: float = 1.0, *, method: str | None = None) -> None:
        self._declare(method, shape=shape, scale=scale)

    @property
    def _loc(self) -> Any:
        return self._scale

    @property
    def _shape(self) -> Any:
        return self._params["shape"]

    def _kernel(self) -> Sampler:
        return Placing(self._scale, self._scale).of(kernel("lomax", self._shape))

    def mean(self) -> float:
        return self._scale + self._scale / (self._shape - 1) if self._shape > 1 else math.inf

    def std(self) -> float:
        shape = self._shape
        return (
            self._scale * (math.sqrt(shape / (shape - 2)) / (shape - 1)) if shape > 2 else math.inf
        )

    def _logpdf(self, x: Reals) -> Reals:
        return self._logsf(x) + np.log(self._shape) - np.log(x)

    def _log_ratio(self, x: Reals, anchor: Reals) -> Reals:
        return -(self._shape + 1) * log_growth(anchor, x - anchor)

    def _logsf(self, x: Reals) -> Reals:
        return -self._shape * log_growth(self._scale, x - self._scale)

    def _ppf(self, u: Reals) -> Reals:
        return self._scale + self._scale * np.expm1(1 / self._shape * -np.log1p(-u))

    def _isf(self, u: Reals) -> Reals:
        return self._scale + self._scale * np.expm1(1 / self._shape * -np.log(u))

    @classmethod
    def _fit_solution(cls, data: Observations, fixed: Fixed) -> Solution:
        least = data.least if data.censored is None else data.terms.seen.values.item(0)
        scale = fixed.get("scale", least)
        excess = data.mean_log() - math.log(scale) if data.least >= scale else 0.0
        if excess < 0.01:  # the difference has cancelled, or values are censored below the scale
            excess = data.mean(np.log1p(np.maximum(data.values - scale, 0.0) / scale))
        return {"shape": data.share_seen / excess, "scale": scale} if excess else None
