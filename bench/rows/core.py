"""The twelve core rows, 100,000 values a call."""

from functools import partial

from bench import peers
from bench.row import VALUES, Row

NOTES = peers.NOTES
# For the geometric means against NumPy and against the fastest peer of each row.
MEAN_TARGETS = {"avx512": (12, 2.5), "avx2": (7, None), "baseline": (3, None)}

CALLS = [
    ("random", (), 4),
    ("integers", (0, 1000), 4),
    ("standard_normal", (), 4),
    ("standard_exponential", (), 4),
    ("gamma", (2.5,), 4),
    ("gamma", (0.5,), 4),
    ("poisson", (4,), 8),
    ("poisson", (100,), 5),
    ("poisson", (1e6,), 4),
    ("binomial", (20, 0.3), 8),
    ("binomial", (1000, 0.4), 5),
]


def method_row(method, parameters, target):
    contenders = partial(peers.for_method, method, parameters, VALUES)
    return Row(peers.label(method, parameters), contenders, target=target, best_target=1.1)


ROWS = [
    *(method_row(*call) for call in CALLS),
    Row("permutation(10**5)", partial(peers.for_permutation, VALUES), target=4, best_target=1.1),
]
