"""Fast, exact random variates for simulation."""

import importlib
import os
from typing import TYPE_CHECKING, Any

from rvc._builds import show_config
from rvc._generator import Generator, default_rng
from rvc._native.source import Xoshiro256x8
from rvc._version import __version__

# Loaded on first use, so that a model that wants only the Generator pays for nothing else.
_SUBMODULES = ("diagnostics", "interop", "random")
_LAZY = {
    "distributions": "Bound Distribution",
    "distributions.named": """
        Bernoulli Beta Binomial Cauchy ChiSquare Constant DiscreteUniform Erlang Exponential
        Gamma Geometric Gumbel Hypergeometric JohnsonSB JohnsonSU Laplace LogLogistic LogNormal
        LogSeries Logistic NegativeBinomial Normal Pareto PearsonV PearsonVI Pert Poisson
        StudentT Triangular Uniform Weibull Zipf
    """,
    "distributions.tabular": """
        Bezier Discrete Empirical Histogram PiecewiseLinear from_cdf from_pdf from_pmf from_ppf
        from_scipy
    """,
    "distributions.combined": """
        Convolution HazardRate Maximum Minimum Mixture PhaseType Rejection
    """,
    "multivariate": """
        BivariateBezier BivariateGamma Dirichlet Multinomial MultivariateHypergeometric
        MultivariateJohnson MultivariateLogNormal MultivariateNormal Norta Sequential
    """,
    "processes": """
        ARIMA ARTA BatchArrivals EAR GammaAR NonhomogeneousPoisson PoissonProcess RenewalProcess
        TES
    """,
    "_populations": "bernoulli_indices subset",
    "_standard_library": "Random",
}
_HOME = {name: module for module, names in _LAZY.items() for name in names.split()}

__all__ = ["Generator", "Xoshiro256x8", "__version__", "default_rng", "get_include", "show_config"]


def get_include() -> str:
    """The directory to add to Cython's include path, for ``cimport rvc.capi``."""
    return os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


if TYPE_CHECKING:
    from rvc import diagnostics as diagnostics
    from rvc import interop as interop
    from rvc import random as random
else:
    __all__ += _HOME

    def __getattr__(name: str) -> Any:
        if name in _SUBMODULES:
            return importlib.import_module(f"rvc.{name}")
        if name not in _HOME:
            raise AttributeError(f"module 'rvc' has no attribute {name!r}")
        value = globals()[name] = getattr(importlib.import_module(f"rvc.{_HOME[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted([*__all__, *_SUBMODULES])
