"""Wishart's law of covariance matrices."""

import numpy as np
from numpy.typing import ArrayLike

from rvc._core._arrays import Reals
from rvc.multivariate._covariance_law import CovarianceLaw


class Wishart(CovarianceLaw):
    """Positive definite matrices, such as the sum of `df` outer products of normal vectors.

    Parameters
    ----------
    df : float
        The degrees of freedom, above d - 1. It need not be whole.
    scale : array_like, shape (d, d)
        Positive definite: the covariance of those vectors. A number or a vector is its diagonal.

    Notes
    -----
    The density is in proportion to ``det(x) ** ((df - d - 1) / 2) * exp(-trace(inv(scale) @ x) /
    2)``, as in `scipy.stats.wishart`. A matrix is drawn as its triangular factor: Bartlett (1933).
    It is exactly symmetric, and a sample has the shape ``(*size, d, d)``.

    Examples
    --------
    >>> import rvc
    >>> scatter = rvc.Wishart(5, [[2, 1], [1, 2]])
    >>> scatter.mean()
    array([[10.,  5.],
           [ 5., 10.]])
    >>> scatter.sample(100, rng=1).shape
    (100, 2, 2)
    """

    def __init__(self, df: float, scale: ArrayLike) -> None:
        self._set_up(df, scale, inverse=False)

    @np.errstate(over="ignore")
    def mean(self) -> Reals:
        return self._df * self._scale

    @np.errstate(over="ignore")
    def var(self) -> Reals:
        variances = self._scale.diagonal()
        return self._df * (self._scale**2 + np.outer(variances, variances))

    @np.errstate(over="ignore")
    def cov(self) -> Reals:
        return self._df * self._entry_products()[1]

    def _log_standard_density(self, roots: Reals) -> Reals:
        return self._log_wishart_density(roots)
