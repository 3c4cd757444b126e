"""One draw from Python."""

import random
import timeit
from functools import partial

from bench import peers
from bench.row import Row

CALLS = 1000
DRAWS = {
    "random()": None,
    "exponential(2.0)": "expovariate(0.5)",
    "normal(1.0, 2.0)": "gauss(1.0, 2.0)",
    "gamma(2.5, 2.0)": "gammavariate(2.5, 2.0)",
    "integers(0, 1000)": "randrange(0, 1000)",
    "poisson(4.0)": None,
    "poisson(100.0)": None,
    "binomial(20, 0.3)": None,
}


def loop(rng, call):
    return partial(timeit.Timer(f"rng.{call}", globals={"rng": rng}).timeit, CALLS)


def contenders(call, standard):
    loops = {"rvc": loop(peers.ours, call), "NumPy": loop(peers.numpy, call)}
    if standard:
        loops["random"] = loop(random.Random(1), standard)
    return loops


ROWS = [
    Row(f"one {call}", partial(contenders, call, standard), CALLS, target=5, best_target=1)
    for call, standard in DRAWS.items()
]
