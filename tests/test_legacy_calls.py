"""rvc.random, and NumPy's legacy interfaces on rvc's bit generator."""

import inspect
import pickle

import numpy as np
import pytest
from harness.statistics import assert_fits
from scipy import stats

import rvc

CALLS = [name for name in np.random.mtrand.__all__ if name[0].islower()]


@pytest.fixture(autouse=True)
def unseeded_afterwards():
    source = rvc.random.get_bit_generator()
    yield
    rvc.random.set_bit_generator(source)
    rvc.random.seed()


def positional(function):
    parameters = inspect.signature(function).parameters.values()
    return [(each.name, each.default) for each in parameters if each.kind != each.KEYWORD_ONLY]


@pytest.mark.parametrize("name", CALLS)
def test_every_call_is_there_with_numpys_parameters(name):
    ours = positional(getattr(rvc.random, name))
    assert name in rvc.random.__all__
    if name not in ("ranf", "sample"):  # NumPy's pass on whatever they get
        try:
            theirs = positional(getattr(np.random, name))
        except ValueError:
            pytest.skip("this NumPy publishes no signature")
        assert ours[: len(theirs)] == theirs


def test_seed_gives_default_rngs_stream_to_everything():
    rvc.random.seed(7)
    rng = rvc.default_rng(7)
    np.testing.assert_array_equal(rvc.random.rand(2, 3), rng.random((2, 3)))
    assert rvc.random.randn() == rng.standard_normal()
    assert rvc.random.normal(1, 2) == rng.normal(1, 2)
    assert rvc.random.choice([4, 5, 6], p=[0.2, 0.3, 0.5]) == rng.choice(
        [4, 5, 6], p=[0.2, 0.3, 0.5]
    )
    np.testing.assert_array_equal(rvc.subset(99, 9), rng.choice(99, 9, replace=False))


@pytest.mark.parametrize(
    "call",
    [
        lambda module: module.rand(),
        lambda module: module.randn(2, 0),
        lambda module: module.randint(5),
        lambda module: module.randint(5, size=()),
        lambda module: module.randint(5, dtype=np.uint8),
        lambda module: module.randint([1, 2], 9),
        lambda module: module.uniform(3, 1),
        lambda module: module.uniform([0, 3], 1, (4, 2)),
        lambda module: module.choice(4),
        lambda module: module.poisson(),
        lambda module: module.sample(3),
    ],
)
def test_types_are_numpys(call):
    ours, theirs = call(rvc.random), call(np.random)
    assert type(ours) is type(theirs) and np.shape(ours) == np.shape(theirs)
    assert np.asarray(ours).dtype == np.asarray(theirs).dtype


def test_uniform_runs_backwards_too():
    rvc.random.seed(1)
    np.testing.assert_array_equal(rvc.random.uniform(3, 1, 9), 3 - 2 * rvc.default_rng(1).random(9))
    with pytest.raises(OverflowError):
        rvc.random.uniform(0, np.inf)


def test_random_integers_includes_both_ends():
    with pytest.warns(DeprecationWarning, match="randint"):
        assert set(rvc.random.random_integers(3, size=200)) == {1, 2, 3}


def test_state_saves():
    state = pickle.dumps(rvc.random.get_state())
    first = rvc.random.rand(3)
    rvc.random.set_state(pickle.loads(state))
    np.testing.assert_array_equal(rvc.random.rand(3), first)
    with pytest.raises((TypeError, ValueError), match="state must be"):
        rvc.random.set_state(np.random.get_state())


def test_the_source_can_be_replaced():
    rvc.random.set_bit_generator(np.random.PCG64(3))
    assert rvc.random.rand() == np.random.default_rng(3).random()


def test_random_state_runs_on_our_bit_generator():
    legacy = np.random.RandomState(rvc.Xoshiro256x8(1))
    np.testing.assert_array_equal(legacy.rand(5), rvc.default_rng(1).random(5))
    assert_fits(legacy.randn(50_001), stats.norm())
    state, twin = legacy.get_state(legacy=False), pickle.loads(pickle.dumps(legacy))
    expected = legacy.randn(3)
    legacy.set_state(state)
    np.testing.assert_array_equal([legacy.randn(3), twin.randn(3)], [expected, expected])


def test_numpys_module_runs_on_our_bit_generator():
    before = np.random.get_bit_generator()
    try:
        np.random.set_bit_generator(rvc.Xoshiro256x8(1))
        np.testing.assert_array_equal(np.random.rand(5), rvc.default_rng(1).random(5))
        np.random.seed(2)
        np.testing.assert_array_equal(np.random.rand(5), rvc.default_rng(2).random(5))
    finally:
        np.random.set_bit_generator(before)
