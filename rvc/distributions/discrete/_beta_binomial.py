"""The beta-binomial law."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from rvc._core._arrays import Reals
from rvc._core._model import Method
from rvc._core._parameter import Parameter
from rvc._native.sampler import Sampler
from rvc._numerics._gamma_beta import log_cell, log_full_cell, log_rising
from rvc._numerics._long_sums import Wholes
from rvc.distributions._declarations import catalogue
from rvc.distributions._estimation._fittable import Fixed, Observations, Solution
from rvc.distributions._kernels import kernel
from rvc.distributions.discrete._summed import Summed


class BetaBinomial(Summed):
    """The successes in `n` trials that share one chance, which is itself Beta(a, b).

    Parameters
    ----------
    n : int
        From 0 to 2**63 - 1.
    a, b : float
        From 1e-100 to 1e100. The larger their sum, the nearer it is to a binomial law.
    method : str, optional
        One of `methods`. The default is the first.

    Notes
    -----
    The chance of k is ``C(n, k) B(k + a, n - k + b) / B(a, b)``. It is drawn as it is defined
    (Skellam 1948), by a beta and then a binomial variate. SciPy's is
    ``scipy.stats.betabinom(n, a, b)``.

    Examples
    --------
    >>> import rvc
    >>> d = rvc.BetaBinomial(10, 2, 3)
    >>> d.mean(), round(d.var(), 6), round(d.pmf(0), 6)
    (4.0, 6.0, 0.065934)
    """

    parameters = (
        Parameter("n", low=0, integer=True),
        Parameter("a", 1e-100, 1e100, closed="both"),
        Parameter("b", 1e-100, 1e100, closed="both"),
    )
    methods = catalogue(
        {
            "beta-binomial": Method(
                "Skellam (1948), A probability distribution derived from the binomial distribution "
                "by regarding the probability of success as variable between the sets of trials"
            )
        }
    )

    def __init__(self, n: int, a: float, b: float, *, method: str | None = None) -> None:
        self._declare(method, n=n, a=a, b=b)

    @property
    def _trials_and_shapes(self) -> tuple[Any, Any, Any]:
        return self._params["n"], self._params["a"], self._params["b"]

    def support(self) -> tuple[Any, Any]:
        return 0, self._params["n"]

    def _kernel(self) -> Sampler:
        n, a, b = self._trials_and_shapes
        return kernel("beta_binomial", a, b, wholes=(n,))

    def mean(self) -> float:
        n, a, b = self._trials_and_shapes
        return n * (a / (a + b))

    def var(self) -> float:
        n, a, b = self._trials_and_shapes
        return self.mean() * (b / (a + b)) * ((a + b + n) / (a + b + 1))

    @property
    def _turn(self) -> int:
        """P(k) - P(k - 1) has the sign of (n + 1) (a - 1) - k (a + b - 2)."""
        n, a, b = map(Fraction, self._trials_and_shapes)
        return 0 if a + b == 2 else min(max(math.floor((n + 1) * (a - 1) / (a + b - 2)), 0), int(n))

    @cached_property
    def _centre(self) -> tuple[int, float]:
        """The count nearest the mean, and its deviation, which would cancel in doubles."""
        n, a, b = map(Fraction, self._trials_and_shapes)
        k = round(n * a / (a + b))
        return k, float((k * b - (n - k) * a) / (a + b + n))

    def _log_term(self, k: Wholes, offset: Reals) -> Reals:
        """By Bayes's rule: likelihood times prior over posterior, all at the posterior's mean.

        Each is a product of Poisson cells, which keep their digits at any size.
        """
        n, a, b = self._trials_and_shapes
        successes, failures, total = k + offset, (n - k) - offset, a + b + n
        centre, deviation_there = self._centre
        deviation = ((k - centre) + offset) * ((a + b) / total) + deviation_there
        logs = (
            log_full_cell(total) - log_full_cell(n) - log_full_cell(a + b) + np.log1p(n / (a + b))
        )
        for count, shape, excess in (successes, a, deviation), (failures, b, -deviation):
            chance = (count + shape) / total
            logs = logs + log_cell(count, n * chance, excess) - np.log1p(count / shape)
            logs += log_cell(shape, (a + b) * chance, -excess) - log_full_cell(count + shape)
        return logs

    def _logpmf(self, k: Reals) -> Reals:
        return np.minimum(self._log_term(self._whole(k), np.zeros(1)), 0)

    def _log_ratio(self, k: Reals, anchor: Reals) -> Reals:
        (n, a, b), change = self._trials_and_shapes, k - anchor
        failures = n - self._whole(anchor)
        by_successes = log_rising(anchor + a, change) - log_rising(anchor + 1.0, change)
        return (
            by_successes + log_rising(failures + b, -change) - log_rising(failures + 1.0, -change)
        )

    @classmethod
    def _fit_start(cls, data: Observations, fixed: Fixed) -> Solution:
        """By moments: the variance is the binomial's times 1 + (n - 1) / (a + b + 1)."""
        n, mean = fixed["n"], data.mean()
        if not 0 < mean < n:
            return None
        excess = data.mean((data.values - mean) ** 2) / (mean * (1 - mean / n)) - 1
        if not 0 < excess < n - 1:
            return None
        total = (n - 1) / excess - 1
        return {"a": total * mean / n, "b": total * (1 - mean / n)}
