"""The inverse Wishart law of covariance matrices."""

import numpy as np
from numpy.typing import ArrayLike

from rvc._core._arrays import Reals
from rvc.multivariate._covariance_law import CovarianceLaw


class InverseWishart(CovarianceLaw):
    """The inverses of Wishart matrices: the conjugate prior of a normal vector's covariance.

    Parameters
    ----------
    df : float
        The degrees of freedom, above d - 1. The mean is ``scale / (df - d - 1)`` where that is
        positive.
    scale : array_like, shape (d, d)
        Positive definite. A number or a vector is its diagonal.

    Notes
    -----
    The density is in proportion to ``det(x) ** (-(df + d + 1) / 2) * exp(-trace(scale @ inv(x)) /
    2)``, as in `scipy.stats.invwishart`. A matrix is drawn as its triangular factor, with no
    inversion: Axen (2023). It is exactly symmetric, and a sample has the shape ``(*size, d, d)``.

    Examples
    --------
    >>> import rvc
    >>> prior = rvc.InverseWishart(5, [[2, 1], [1, 2]])
    >>> prior.mean()
    array([[1. , 0.5],
           [0.5, 1. ]])
    >>> prior.sample(100, rng=1).shape
    (100, 2, 2)
    """

    def __init__(self, df: float, scale: ArrayLike) -> None:
        self._set_up(df, scale, inverse=True)
        self._spare = self._df - self.dimension

    @np.errstate(over="ignore")
    def mean(self) -> Reals:
        if self._spare > 1:
            return self._scale / (self._spare - 1)
        return np.where(np.eye(self.dimension), np.inf, np.nan)

    @np.errstate(over="ignore")
    def var(self) -> Reals:
        if self._spare <= 3:
            return np.full(self._scale.shape, np.inf if self._spare > 1 else np.nan)
        squares, variances = self._scale**2, self._scale.diagonal()
        return self._covariances(squares, squares + np.outer(variances, variances))

    @np.errstate(over="ignore")
    def cov(self) -> Reals:
        if self._spare <= 3:
            return np.where(np.eye(self._scale.size), self.var().ravel(), np.nan)
        return self._covariances(*self._entry_products())

    def _covariances(self, straight: Reals, crossed: Reals) -> Reals:
        """Von Rosen (1988), "Moments for the inverted Wishart distribution"."""
        spare = self._spare
        return (2 * straight / (spare - 1) + crossed) / spare / (spare - 1) / (spare - 3)

    def _log_standard_density(self, roots: Reals) -> Reals:
        log_jacobians = -(self.dimension + 1) * np.log(roots).sum(axis=1)
        return self._log_wishart_density(1 / roots) + log_jacobians
