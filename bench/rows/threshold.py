"""Poisson on each side of the switch from search to rejection."""

from functools import partial

import numpy as np

from bench import peers
from bench.row import VALUES, Row
from bench.rows import single_draws

ROWS = [
    row
    for mean in (15.9, 16.0)
    for row in (
        Row(f"poisson({mean})", partial(peers.for_method, "poisson", (mean,), VALUES)),
        Row(
            f"poisson, an array of {mean}",
            partial(peers.for_method, "poisson", (np.full(VALUES, mean),), VALUES),
        ),
        Row(
            f"one poisson({mean})",
            partial(single_draws.contenders, f"poisson({mean})", None),
            single_draws.CALLS,
        ),
    )
]
