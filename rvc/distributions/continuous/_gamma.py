"""The gamma law, and what its relatives share with it."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike

from rvc._core._arrays import Reals, Size
from rvc._core._model import Method
from rvc._core._parameter import Parameter
from rvc._generator._process_wide import as_generator
from rvc._native._kernels import log
from rvc._native.sampler import Sampler
from rvc._numerics import _gamma_beta, _special
from rvc._numerics._elementary import choose, log_growth
from rvc.distributions._declarations import (
    BANKS,
    DEVROYE,
    MEAN,
    SCALE,
    SD,
    SHAPE,
    catalogue,
)
from rvc.distributions._estimation._fittable import Fixed, Observations, Solution
from rvc.distributions._kernels import (
    Placing,
    constant,
    kernel,
)
from rvc.distributions._structure import NFold, SumFamily
from rvc.distributions.continuous._placed import Placed

JOHNK = Method("Jöhnk (1964), Erzeugung von betaverteilten und gammaverteilten Zufallszahlen")
GAMMA_RATIO = Method(f"{DEVROYE}, IX.4")


class MadeOfGamma(Placed):
    """A law that `_placing` makes of one gamma variate of scale 1."""

    methods = catalogue(
        {
            "marsaglia-tsang": Method(
                "Marsaglia and Tsang (2000), A simple method for generating gamma variables"
            ),
            "cheng": Method(
                "Cheng (1977), The generation of gamma variables with non-integral shape parameter"
            ),
            "johnk": JOHNK,
            "convolution": Method(f"{BANKS}, 8.3.1"),
        }
    )

    _shape_name = "shape"  # in terms of the class's own parameters

    @property
    def _shape(self) -> Any:
        return self._params["shape"]

    @property
    def _placing(self) -> Placing:
        return Placing(scale=self._scale)

    def _textbook(self) -> Sampler:
        shape, name = self._shape, self._shape_name
        if self._method == "cheng":
            self._require(shape >= 1, f"{name} >= 1", instead="johnk")
            return self._placing.of_steps("cheng", shape)
        if self._method == "johnk":
            self._require(shape < 1, f"{name} < 1", instead="cheng")
            return self._placing.of_steps("johnk_gamma", shape)
        self._require(shape.is_integer(), f"{name} to be an integer")
        self._require_few(shape, name)
        return self._placing.of_steps("exponential_sum", shape)


class ScaledGamma(MadeOfGamma):
    """A gamma law, however its shape and its scale are given."""

    def support(self) -> tuple[Any, Any]:
        return 0.0, choose((self._shape > 0) & (self._scale > 0), math.inf, 0.0)

    def _kernel(self) -> Sampler:
        return kernel("gamma", self._shape, self._scale)

    def _closed_inverse(self) -> Sampler | None:
        return kernel("exponential", self._scale) if self._shape == 1 else None

    def mean(self) -> float:
        return self._scale * self._shape

    def var(self) -> float:
        return self._scale * (self._scale * self._shape)

    def std(self) -> float:
        return self._scale * np.sqrt(self._shape)

    def _logpdf(self, x: Reals) -> Reals:
        z, log_scale = self._standard(x), np.log(self._scale)
        logs = _gamma_beta.log_gamma_density(self._shape, z)
        if (underflows := (z == 0) & (x > 0)).any():
            power = (self._shape - 1) * (np.log(x) - log_scale) - _special.gammaln(self._shape)
            logs = np.where(underflows, power, logs)
        return logs - log_scale

    def _log_ratio(self, x: Reals, anchor: Reals) -> Reals:
        return (self._shape - 1) * log_growth(anchor, x - anchor) - (x - anchor) / self._scale

    def _cdf(self, x: Reals) -> Reals:
        return _gamma_beta.gamma_tail(self._shape, self._standard(x), upper=False)

    def _sf(self, x: Reals) -> Reals:
        return _gamma_beta.gamma_tail(self._shape, self._standard(x), upper=True)

    def _guess(self, u: Reals, upper: bool) -> Reals:
        return self._scale * _gamma_beta.gamma_guess(self._shape, u, upper)

    def _sum_family(self) -> SumFamily | None:
        return None if self._is_constant else gamma_family(self._scale)

    def _n_fold(self) -> NFold:
        return NFold("gamma", ((self._shape, 1), (self._scale, 0)))


def gamma_family(scale: float) -> SumFamily:
    return SumFamily(
        ("gamma", scale), lambda members: Gamma(math.fsum(m._shape for m in members), scale)
    )


class Gamma(ScaledGamma):
    """The gamma law, with mean shape * scale and variance shape * scale**2.

    Parameters
    ----------
    shape : float
        From 1e-300 to 1e300, or 0 for the constant 0.
    scale : float
        At least 0. It is the reciprocal of the rate.
    method : str, optional
        One of `methods`. The default is the first.

    Notes
    -----
    The density is ``x**(shape - 1) exp(-x / scale) / (Gamma(shape) scale**shape)``. It is drawn by
    the rejection method of Marsaglia and Tsang (2000). SciPy's is
    ``scipy.stats.gamma(shape, scale=scale)``.

    Examples
    --------
    >>> import rvc
    >>> d = rvc.Gamma(2.5, scale=2)
    >>> d.mean(), round(d.sf(10), 6)
    (5.0, 0.075235)
    """

    parameters = (
        Parameter("shape", 0, SHAPE.high, closed="both", wording="0 or in [1e-300, 1e300]"),
        SCALE,
    )

    def __init__(self, shape: float, scale: float = 1.0, *, method: str | None = None) -> None:
        self._declare(method, shape=shape, scale=scale)

    def _check(self) -> None:
        self._demand(
            (self._shape >= SHAPE.low) | (self._shape == 0),
            "shape must be 0 or in [1e-300, 1e300], got {shape!r}",
        )

    @classmethod
    def from_moments(cls, mean: float, sd: float, *, method: str | None = None) -> Self:
        """The gamma law with this mean and standard deviation."""
        mean, sd = MEAN.check(mean), SD.check(sd)
        shape = SHAPE.check((mean / sd) * (mean / sd), "(mean / sd)**2")
        return cls(shape, SD.check(mean / shape, "sd**2 / mean"), method=method)

    def sample_log(
        self, size: Size = None, *, rng: Any = None, dtype: DTypeLike | None = None, out: Any = None
    ) -> Any:
        """The logarithms of the default method's values, finite even where those underflow."""
        return self._log_sampler.sample(as_generator(rng), size, dtype, out)

    @cached_property
    def _log_sampler(self) -> Sampler:
        if self._is_constant:
            return constant(-math.inf)
        return Placing(loc=log(self._scale)).of(kernel("log_gamma", self._shape))

    @classmethod
    def _fit_solution(cls, data: Observations, fixed: Fixed) -> Solution:
        if data.censored is not None or "scale" in fixed:
            return None
        mean = data.mean()
        shape = fixed["shape"] if fixed else _most_likely_shape(data, mean)
        return {"shape": shape, "scale": mean / shape} if shape else None


def _most_likely_shape(data: Observations, mean: float) -> float:
    """The root of log(k) - digamma(k) = log(mean) - mean(log). The left is near 1 / (2 k)."""
    from scipy.optimize import brentq

    gap = math.log(mean) - data.mean_log()
    if gap > 1e-4:
        return brentq(
            lambda k: math.log(k) - _special.psi(k) - gap, 0.5 / gap, 1 / gap, xtol=1e-300
        )
    # Both sides would cancel. The left's next term is 1 / (12 k**2).
    shifts = (data.values - mean) / mean
    gap = data.mean(shifts - np.log1p(shifts))
    return (3 + math.sqrt(9 + 12 * gap)) / (12 * gap) if gap > 0 else 0.0
