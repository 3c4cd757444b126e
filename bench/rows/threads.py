"""Two threads on 10**7 values, against one thread and against two generators on two threads."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import rvc
from bench.row import Row

SIZE = 10**7


def contenders(method, *parameters):
    def fill(rng, out):
        getattr(rng, method)(*parameters, out=out)

    def separately():
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(fill, pair, np.split(out, 2)))

    pair = rvc.default_rng(1).spawn(2)
    out = getattr(pair[0], method)(*parameters, size=SIZE)
    return {
        "rvc": partial(fill, rvc.default_rng(1, threads=2), out),
        "one thread": partial(fill, pair[0], out),
        "two generators": separately,
    }


ROWS = [
    Row(f"threads=2, {call[0]}", partial(contenders, *call), SIZE, best_target=0.9)
    for call in [("gamma", 2.5), ("beta", 2, 5), ("poisson", 100)]
]
