"""Arguments that no sensible caller gives, and what must then hold."""

import contextlib
import copy
import math

import numpy as np
from hypothesis import strategies as st

import rvc

EDGES = [0, 1, -1, 2, -0.0, 0.5, 1 - 2**-53, 5e-324, 1e-300, 1e300, 1.7e308, 2**62, 2**63, 10**400]
NUMBERS = st.one_of(
    st.sampled_from([*EDGES, math.nan, math.inf, -math.inf]),
    st.integers(0, 9),
    st.floats(0, 1),
    st.floats(-40, 40).map(lambda power: 10.0**power),
    st.floats(),
)
JUNK = st.sampled_from(
    [None, True, "1", "", b"1", 1j, [], [[]], [1, [2]], [None], {}, {1: 2}, {1}, np.ones((2, 2))]
).map(copy.deepcopy)
ANYTHING = NUMBERS | JUNK | st.lists(NUMBERS, max_size=4)
# Nothing in between, where a right answer would take long.
COUNTS = st.integers(-2, 12) | st.sampled_from([2.0, 2.5, math.nan, 2**50, 2**62, 2**63, 10**400])
SIZES = st.none() | COUNTS | st.tuples(COUNTS, COUNTS) | JUNK
LAWS = st.sampled_from(
    [
        rvc.Gamma(2.0),
        rvc.Gamma(1e-15, 1e15),
        rvc.Normal(0, 1),
        rvc.Cauchy(0, 1),
        rvc.Pareto(0.5),
        rvc.Poisson(3),
        rvc.Bernoulli(1e-9),
        rvc.Constant(0),
        rvc.DiscreteUniform(0, 2**62),
        rvc.Discrete([1, 1], values=[0.5, 2]),
        rvc.Discrete([1, 1], values=["a", "b"]),
    ]
)
REFUSALS = (ValueError, TypeError, OverflowError, MemoryError)


def mostly(usual):
    """One wild argument at a time gets further than all at once."""
    return st.integers(0, 7).flatmap(lambda choice: usual if choice < 7 else ANYTHING)


@contextlib.contextmanager
def right_or_refused(rng=None, refusals=REFUSALS):
    """A refusal ends the block, and must have left the generator where it was."""
    position = rng and rng.position
    try:
        yield
    except refusals:
        assert position == (rng and rng.position)


def damaged(data, stored):
    """A copy with one part, at any depth, dropped or replaced."""
    if isinstance(stored, np.ndarray):
        stored = stored.tolist()
    if not (isinstance(stored, dict | list | tuple) and stored and data.draw(st.integers(0, 9))):
        return data.draw(ANYTHING | NUMBERS.map(lambda number: -number))
    parts = dict(stored) if isinstance(stored, dict) else list(stored)
    key = data.draw(st.sampled_from(list(parts) if isinstance(parts, dict) else range(len(parts))))
    if data.draw(st.integers(0, 9)):
        parts[key] = damaged(data, parts[key])
    else:
        del parts[key]
    return parts


def assert_near_the_mean(draws, mean, std):
    """Cantelli's bound leaves at most 1/5 beyond two deviations, so not half of 200 draws."""
    with np.errstate(all="ignore"):
        median = np.sort(draws, axis=0)[len(draws) // 2]
        gap = np.abs(median - mean) - 1e-12 * np.abs(mean) - 1e-150
        assert not (gap > 2 * std).any(), f"{median} for a mean of {mean} and an sd of {std}"
