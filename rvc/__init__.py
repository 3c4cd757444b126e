"""Fast, exact random variates for simulation."""

import importlib
import os
from typing import TYPE_CHECKING, Any

from rvc._builds import show_config
from rvc._generator import Generator, default_rng
from rvc._native.source import Xoshiro256x8
from rvc._version import __version__

if TYPE_CHECKING:
    from rvc import diagnostics as diagnostics
    from rvc import interop as interop
    from rvc import random as random
    from rvc._populations import bernoulli_indices, subset
    from rvc._standard_library import Random
    from rvc.distributions import Bound, Distribution
    from rvc.distributions.combined import (
        Convolution,
        HazardRate,
        Maximum,
        Minimum,
        Mixture,
        PhaseType,
        Rejection,
    )
    from rvc.distributions.named import (
        Bernoulli,
        Beta,
        Binomial,
        Cauchy,
        ChiSquare,
        Constant,
        DiscreteUniform,
        Erlang,
        Exponential,
        Gamma,
        Geometric,
        Gumbel,
        Hypergeometric,
        JohnsonSB,
        JohnsonSU,
        Laplace,
        Logistic,
        LogLogistic,
        LogNormal,
        LogSeries,
        NegativeBinomial,
        Normal,
        Pareto,
        PearsonV,
        PearsonVI,
        Pert,
        Poisson,
        StudentT,
        Triangular,
        Uniform,
        Weibull,
        Zipf,
    )
    from rvc.distributions.tabular import (
        Bezier,
        Discrete,
        Empirical,
        Histogram,
        PiecewiseLinear,
        from_cdf,
        from_pdf,
        from_pmf,
        from_ppf,
        from_scipy,
    )
    from rvc.multivariate import (
        BivariateBezier,
        BivariateGamma,
        Dirichlet,
        Multinomial,
        MultivariateHypergeometric,
        MultivariateJohnson,
        MultivariateLogNormal,
        MultivariateNormal,
        Norta,
        RandomVector,
        Sequential,
    )
    from rvc.processes import (
        ARIMA,
        ARTA,
        EAR,
        TES,
        ArrivalProcess,
        BatchArrivals,
        GammaAR,
        NonhomogeneousPoisson,
        PoissonProcess,
        RenewalProcess,
        TimeSeries,
    )

__all__ = [
    "ARIMA",
    "ARTA",
    "EAR",
    "TES",
    "ArrivalProcess",
    "BatchArrivals",
    "Bernoulli",
    "Beta",
    "Bezier",
    "Binomial",
    "BivariateBezier",
    "BivariateGamma",
    "Bound",
    "Cauchy",
    "ChiSquare",
    "Constant",
    "Convolution",
    "Dirichlet",
    "Discrete",
    "DiscreteUniform",
    "Distribution",
    "Empirical",
    "Erlang",
    "Exponential",
    "Gamma",
    "GammaAR",
    "Generator",
    "Geometric",
    "Gumbel",
    "HazardRate",
    "Histogram",
    "Hypergeometric",
    "JohnsonSB",
    "JohnsonSU",
    "Laplace",
    "LogLogistic",
    "LogNormal",
    "LogSeries",
    "Logistic",
    "Maximum",
    "Minimum",
    "Mixture",
    "Multinomial",
    "MultivariateHypergeometric",
    "MultivariateJohnson",
    "MultivariateLogNormal",
    "MultivariateNormal",
    "NegativeBinomial",
    "NonhomogeneousPoisson",
    "Normal",
    "Norta",
    "Pareto",
    "PearsonV",
    "PearsonVI",
    "Pert",
    "PhaseType",
    "PiecewiseLinear",
    "Poisson",
    "PoissonProcess",
    "Random",
    "RandomVector",
    "Rejection",
    "RenewalProcess",
    "Sequential",
    "StudentT",
    "TimeSeries",
    "Triangular",
    "Uniform",
    "Weibull",
    "Xoshiro256x8",
    "Zipf",
    "__version__",
    "bernoulli_indices",
    "default_rng",
    "from_cdf",
    "from_pdf",
    "from_pmf",
    "from_ppf",
    "from_scipy",
    "get_include",
    "show_config",
    "subset",
]

# All else loads on first use, so that a model that wants only the Generator pays for nothing more.
# A name is looked for in these modules in turn, the cheapest first.
_HOMES = (
    "_standard_library",
    "_populations",
    "distributions",
    "distributions.named",
    "distributions.tabular",
    "distributions.combined",
    "multivariate",
    "processes",
)
_SUBMODULES = ("diagnostics", "interop", "random")


def get_include() -> str:
    """The directory to add to Cython's include path, for ``cimport rvc.capi``."""
    return os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name

    def __getattr__(name: str) -> Any:
        if name in _SUBMODULES:
            return importlib.import_module(f"rvc.{name}")
        for home in _HOMES if name in __all__ else ():
            module = importlib.import_module(f"rvc.{home}")
            if hasattr(module, name):
                return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module 'rvc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted([*__all__, *_SUBMODULES])
