"""Any arguments to `rvc.Random` give a value in range or a clear error."""

import inspect
import math
import random

import numpy as np
import pytest
from harness.effort import fewer_examples
from hypothesis import example, given
from hypothesis import strategies as st
from wild.inputs import ANYTHING, COUNTS, JUNK, NUMBERS, REFUSALS, damaged, mostly, right_or_refused

import rvc

ERRORS = (*REFUSALS, ZeroDivisionError, IndexError)
WHOLES = COUNTS | st.integers() | JUNK
IN_RANGE = {
    "expovariate": lambda x, rate: x * math.copysign(1, rate) >= 0,
    "paretovariate": lambda x, alpha: x >= 1 if alpha > 0 else 0 <= x <= 1,
    "weibullvariate": lambda x, alpha, beta: x * math.copysign(1, alpha) >= 0,
    "lognormvariate": lambda x, mu, sigma: x >= 0,
    "gammavariate": lambda x, alpha, beta: x >= 0,
    "betavariate": lambda x, alpha, beta: 0 <= x <= 1,
    "vonmisesvariate": lambda x, mu, kappa: 0 <= x <= 2 * math.pi,
    "binomialvariate": lambda x, n, p: 0 <= x <= n,
}


@pytest.mark.parametrize("name", IN_RANGE)
@fewer_examples(3)
@given(data=st.data())
def test_a_variate_is_in_its_support(name, data):
    source, in_range, value = rvc.Random(1), IN_RANGE[name], None
    arguments = [data.draw(mostly(NUMBERS)) for _ in inspect.getfullargspec(in_range).args[1:]]
    with right_or_refused(source.generator, ERRORS):
        value = getattr(source, name)(*arguments)
    if isinstance(value, complex | np.ndarray):  # an operand with arithmetic of its own
        assert type(value) is type(getattr(random.Random(1), name)(*arguments))
    else:
        assert value is None or in_range(value, *arguments)


@pytest.mark.parametrize("name", ["uniform", "gauss", "normalvariate", "triangular"])
@pytest.mark.parametrize("arguments", [("a", 1), (0, None), (1.0, 10**400), ([1], [2])])
def test_operands_without_the_arithmetic_take_no_word(name, arguments):
    source = rvc.Random(1)
    with pytest.raises((TypeError, OverflowError)):
        getattr(source, name)(*arguments)
    assert source.generator.position == 0


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # for floats, before Python 3.12
@fewer_examples(2)
@given(WHOLES, WHOLES, WHOLES, COUNTS | JUNK)
@example(5, None, 1, 0)
def test_integers_are_in_their_range(start, stop, step, bits):
    source = rvc.Random(1)
    with right_or_refused(source.generator):
        value = source.randrange(start, stop, step)
        bounds = (start,) if stop is None else (start, stop, step)
        assert value in range(*map(int, bounds))
    with right_or_refused(source.generator):
        assert start <= source.randint(start, stop) <= stop
    with right_or_refused(source.generator):
        assert 0 <= source.getrandbits(bits) < 2**bits
    with right_or_refused(source.generator):
        assert len(source.randbytes(bits)) == bits


@fewer_examples(2)
@given(st.integers(0, 3), COUNTS | JUNK, st.none() | mostly(st.lists(NUMBERS, max_size=3)))
def test_picks_come_from_the_population(n, k, weights):
    source = rvc.Random(1)
    with right_or_refused(source.generator, ERRORS):
        picks = source.choices(range(n), weights, k=k)
        assert len(picks) == max(k, 0)
        assert all(pick < n and (weights is None or list(weights)[pick] > 0) for pick in picks)
    with right_or_refused(source.generator):
        assert len(set(source.sample(range(n), k)) & set(range(n))) == k


@fewer_examples(2)
@given(ANYTHING | st.binary() | st.sampled_from(["\0", "\ud800", "é" * 999]))
def test_a_seed_is_refused_or_repeats(seed):
    with right_or_refused():
        assert seed is None or rvc.Random(seed).random() == rvc.Random(seed).random()


@fewer_examples(2)
@given(st.data())
def test_a_damaged_state_is_refused_or_draws(data):
    source = rvc.Random(1)
    source.gauss()
    with right_or_refused(source.generator):
        source.setstate(damaged(data, rvc.Random(2).getstate()))
    assert 0 <= source.random() < 1
    opened = rvc.Random.__new__(rvc.Random)
    with right_or_refused():
        opened.__setstate__(damaged(data, source.__getstate__()))
        assert 0 <= opened.random() < 1
