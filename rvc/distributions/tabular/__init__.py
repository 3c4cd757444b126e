"""Distributions from weights, data and functions, and the tables that other distributions use."""

from rvc.distributions.tabular._indices import index_sampler
from rvc.distributions.tabular._inversion import quantile_sampler
from rvc.distributions.tabular._numerical import from_log_density

__all__ = ["from_log_density", "index_sampler", "quantile_sampler"]
