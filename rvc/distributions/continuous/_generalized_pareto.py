"""The generalised Pareto law."""

import math
from typing import Self

import numpy as np

from rvc._core._arrays import Reals
from rvc._native.sampler import Sampler
from rvc.distributions._kernels import kernel
from rvc.distributions.continuous._extreme_value import Bent


class GeneralizedPareto(Bent):
    """The generalised Pareto law, of the excesses over a high threshold.

    Parameters
    ----------
    xi : float
        The tail index. If it is positive the tail is heavy, and moments of order ``1 / xi`` and
        above diverge. Zero gives the exponential law. If it is negative the values end at
        ``loc - scale / xi``.
    loc : float
        The threshold, which is the least value.
    scale : float
        At least 0.
    method : str, optional
        One of `methods`. The default is the first.

    Notes
    -----
    With ``z = (x - loc) / scale`` the density is ``(1 + xi z)**(-1 / xi - 1) / scale``: Pickands
    (1975). It is drawn by inversion (Devroye 1986, II.2). SciPy's is
    ``scipy.stats.genpareto(xi, loc, scale)``.

    Examples
    --------
    >>> import rvc
    >>> losses = rvc.GeneralizedPareto(0.5, loc=10, scale=2)
    >>> losses.mean(), round(losses.isf(0.01), 6)
    (14.0, 46.0)
    """

    def _kernel(self) -> Sampler:
        return kernel("power_tails.generalized_pareto", self._loc, self._scale, self._xi)

    def mean(self) -> float:
        # Rounded as the end of the support is, so that it never passes that end.
        return self._loc + 1 / (1 - self._xi) * self._scale if self._xi < 1 else math.inf

    def std(self) -> float:
        xi = self._xi
        return self._scale / (1 - xi) / math.sqrt(1 - 2 * xi) if xi < 0.5 else math.inf

    def _logpdf(self, x: Reals) -> Reals:
        return self._log_power(self._variate(x)) - np.log(self._scale)

    def _log_ratio(self, x: Reals, anchor: Reals) -> Reals:
        return self._log_power(self._step(x, anchor))

    def _logsf(self, x: Reals) -> Reals:
        return -self._variate(x)

    def _ppf(self, u: Reals) -> Reals:
        return self._value(-np.log1p(-u))

    def _isf(self, u: Reals) -> Reals:
        return self._value(-np.log(u))

    def _excess(self, low: float) -> Self | None:
        scale = self._scale + self._xi * max(low - self._loc, 0.0)
        is_sound = 0 < scale < math.inf
        return type(self)(self._xi, max(self._loc - low, 0.0), scale) if is_sound else None
