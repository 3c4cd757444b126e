"""Short calls whose parameters change each time, and long calls."""

from functools import partial

import numpy as np

from bench import peers
from bench.row import VALUES, Row

CALLS = 50
CHANGING = {
    "random": [()] * CALLS,
    "normal": [(1.0, scale) for scale in np.linspace(1, 2, CALLS).tolist()],
    "gamma": [(shape,) for shape in np.linspace(0.5, 8, CALLS).tolist()],
    "poisson": [(mean,) for mean in np.linspace(0.5, 30, CALLS).tolist()],
    "binomial": [(n, 0.3) for n in range(5, 5 + 2 * CALLS, 2)],
}


def short_calls(method, size):
    def loop(draw):
        for parameters in CHANGING[method]:
            draw(*parameters, size=size)

    return {
        name: partial(loop, getattr(rng, method))
        for name, rng in (("rvc", peers.ours), ("NumPy", peers.numpy))
    }


def long_call(size):
    return {
        name: partial(rng.standard_normal, size)
        for name, rng in (("rvc", peers.ours), ("NumPy", peers.numpy))
    }


def floor(size):
    return {"rvc": partial(np.full, size, 1.0)}


ROWS = [
    *(
        Row(f"{method}, size {size}", partial(short_calls, method, size), CALLS * size, target=1)
        for method in CHANGING
        for size in (1, 10, 100, 1000)
    ),
    *(
        Row(f"standard_normal, size 10**{k}", partial(long_call, 10**k), 10**k, target=1)
        for k in (6, 7, 8)
    ),
    Row("the floor: np.full, size 10**5", partial(floor, VALUES)),
    Row("the floor: np.full, size 10**8", partial(floor, 10**8), 10**8),
]
