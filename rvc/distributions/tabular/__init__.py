"""Distributions from weights, data and functions, and the tables that other distributions use."""

from rvc.distributions.tabular._bezier import Bezier
from rvc.distributions.tabular._discrete import Discrete
from rvc.distributions.tabular._functions import from_cdf, from_pdf, from_pmf, from_ppf
from rvc.distributions.tabular._indices import index_sampler as index_sampler
from rvc.distributions.tabular._inversion import quantile_sampler as quantile_sampler
from rvc.distributions.tabular._numerical import from_log_density as from_log_density
from rvc.distributions.tabular._scipy import from_scipy
from rvc.distributions.tabular._segments import Empirical, Histogram, PiecewiseLinear

__all__ = [
    "Bezier",
    "Discrete",
    "Empirical",
    "Histogram",
    "PiecewiseLinear",
    "from_cdf",
    "from_pdf",
    "from_pmf",
    "from_ppf",
    "from_scipy",
]
