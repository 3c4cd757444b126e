"""The named univariate laws.

A class here validates its parameters and chooses a kernel. Its probability functions and moments
are in `formulas`.
"""

from rvc.distributions.named._bounded import Beta, Pert, Triangular, Uniform
from rvc.distributions.named._counts import Hypergeometric, LogSeries, Poisson, Zipf
from rvc.distributions.named._gamma import (
    ChiSquare,
    Erlang,
    Gamma,
    PearsonV,
    PearsonVI,
    StudentT,
)
from rvc.distributions.named._inverted import (
    Cauchy,
    Exponential,
    Gumbel,
    Laplace,
    Logistic,
    LogLogistic,
    Pareto,
    Weibull,
)
from rvc.distributions.named._normal import JohnsonSB, JohnsonSU, LogNormal, Normal
from rvc.distributions.named._plain import Constant, DiscreteUniform
from rvc.distributions.named._trials import Bernoulli, Binomial, Geometric, NegativeBinomial

__all__ = [
    "Bernoulli",
    "Beta",
    "Binomial",
    "Cauchy",
    "ChiSquare",
    "Constant",
    "DiscreteUniform",
    "Erlang",
    "Exponential",
    "Gamma",
    "Geometric",
    "Gumbel",
    "Hypergeometric",
    "JohnsonSB",
    "JohnsonSU",
    "Laplace",
    "LogLogistic",
    "LogNormal",
    "LogSeries",
    "Logistic",
    "NegativeBinomial",
    "Normal",
    "Pareto",
    "PearsonV",
    "PearsonVI",
    "Pert",
    "Poisson",
    "StudentT",
    "Triangular",
    "Uniform",
    "Weibull",
    "Zipf",
]
