"""The Generator's other univariate methods, and arrays of parameters."""

from functools import partial

from bench import peers
from bench.row import VALUES, Row
from bench.rows.core import method_row

CALLS = {
    "uniform": (1, 3),
    "normal": (1, 2),
    "lognormal": (0, 0.5),
    "exponential": (2,),
    "standard_gamma": (9,),
    "beta": (2, 5),
    "chisquare": (5,),
    "noncentral_chisquare": (3, 2),
    "f": (5, 9),
    "noncentral_f": (3, 20, 3),
    "standard_t": (5,),
    "standard_cauchy": (),
    "laplace": (0, 1),
    "logistic": (0, 1),
    "gumbel": (0, 1),
    "weibull": (1.5,),
    "pareto": (3,),
    "power": (4,),
    "rayleigh": (1,),
    "triangular": (1, 2, 5),
    "wald": (1, 2),
    "vonmises": (1, 2),
    "negative_binomial": (5, 0.4),
    "hypergeometric": (150, 250, 100),
    "geometric": (0.2,),
    "logseries": (0.6,),
    "zipf": (2,),
}

spread = partial(peers.numpy.uniform, size=VALUES)
ARRAYS = {
    "poisson, means 0 to 10": ("poisson", spread(0, 10)),
    "poisson, means 0 to 100": ("poisson", spread(0, 100)),
    "binomial, n 1 to 200, any p": ("binomial", spread(1, 200).astype("int64"), spread(0, 1)),
    "gamma, shapes 0.2 to 8": ("gamma", spread(0.2, 8), spread(1, 2)),
}

ROWS = [
    *(method_row(method, parameters, 4) for method, parameters in CALLS.items()),
    *(
        Row(name, partial(peers.for_method, method, parameters, VALUES), target=3)
        for name, (method, *parameters) in ARRAYS.items()
    ),
]
