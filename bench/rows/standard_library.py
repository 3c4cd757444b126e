"""rvc.Random against the standard library."""

import random
from functools import partial

import rvc
from bench.row import Row
from bench.rows.single_draws import CALLS, loop

DRAWS = [
    "random()",
    "getrandbits(32)",
    "uniform(1.0, 3.0)",
    "expovariate(0.5)",
    "gauss(1.0, 2.0)",
    "gammavariate(2.5, 2.0)",
    "randrange(1000)",
    "randint(1, 6)",
    "choice('abcdef')",
    "choices('abc', (1, 2, 3))",
    "sample(range(100), 5)",
    "shuffle([1, 2, 3, 4, 5])",
]


def contenders(call):
    return {"rvc": loop(rvc.Random(1), call), "random": loop(random.Random(1), call)}


ROWS = [Row(f"Random.{call}", partial(contenders, call), CALLS, target=1) for call in DRAWS]
