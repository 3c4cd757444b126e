"""Random towers of combinations keep the stream contract and agree with their own functions."""

import pickle

import numpy as np
import pytest
from harness.effort import fewer_examples
from harness.statistics import LEVEL, seeded
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy import stats
from wild.inputs import right_or_refused

import rvc

LEAVES = st.sampled_from(
    [
        rvc.Normal(1, 2),
        rvc.Exponential(rate=0.5),
        rvc.Uniform(-1, 3),
        rvc.Gamma(0.7),
        rvc.Poisson(3),
        rvc.DiscreteUniform(-2, 4),
        rvc.Discrete([1, 2, 1], values=[0.5, -1.25, 3.0]),
        rvc.Empirical([0, 1, 1, 1, 2.5, 4]),
        rvc.Constant(2),
        rvc.HazardRate([0.2, 0.5]),
        rvc.PhaseType([0.5, 0.25], [[-2, 1], [0, -1]]),
    ]
)
NUMBERS = st.sampled_from([-2, -0.3, 1, 0.1, 3])
BOUNDS = st.sampled_from([(-np.inf, 1), (0, np.inf), (0.5, 3), (1, 2), (6, 40)])


def truncated(d, bounds):
    try:
        return d.truncate(*bounds)
    except ValueError as error:
        assert "must enclose" in str(error) and d.cdf(bounds[1]) - d.cdf(bounds[0]) < 1e-9
        assume(False)


def combinations(parts):
    pairs = st.tuples(parts, parts)
    return st.one_of(
        st.builds(lambda d, a, b: a * d + b, parts, NUMBERS, NUMBERS),
        st.builds(lambda d, bounds: d.clip(*bounds), parts, BOUNDS),
        st.builds(truncated, parts, BOUNDS),
        st.builds(lambda d, i: d.order_statistic(i, 3), parts, st.integers(1, 3)),
        st.builds(rvc.Mixture, pairs, st.sampled_from([[1, 1], [1, 9], [0, 1]])),
        *(st.builds(join, pairs) for join in (rvc.Convolution, rvc.Minimum, rvc.Maximum)),
    )


TOWERS = combinations(LEAVES | combinations(LEAVES))


def assert_follows_its_cdf(d, values):
    """Dvoretzky, Kiefer and Wolfowitz's bound holds with atoms too."""
    values = np.sort(values.astype(float))
    points = values[:: len(values) // 20]
    allowed = np.sqrt(np.log(2 / LEVEL) / (2 * len(values)))
    # Sums of reals are rounded in the kernel's order, so look just beside each value.
    for x in (points - 1e-9, points + 1e-9):
        assert np.abs(np.searchsorted(values, x) / len(values) - d.cdf(x)).max() < allowed
        np.testing.assert_allclose(d.cdf(x) + d.sf(x), 1, atol=1e-9)


@fewer_examples(6)
@given(TOWERS)
def test_towers(d):
    rng = seeded(repr(d))
    values = d.sample(20_000, rng=rng)
    assert rng.position == 20_000 and not d._sampler.calls_python
    low, high = d.support()
    assert low <= values.min() and values.max() <= high
    assert_follows_its_cdf(d, values)
    assert abs(values.mean() - d.mean()) <= stats.norm.isf(LEVEL) * d.std() / 100 + 1e-9

    copy = pickle.loads(pickle.dumps(d))
    draw = copy.bind(seeded(repr(d)))
    assert copy == d and hash(copy) == hash(d)
    assert_array_equal([*(draw() for _ in range(40)), *draw.sample(300)], values[:340])

    levels = np.array([0.01, 0.37, 0.99])
    x = d.ppf(levels)
    assert np.all(d.cdf(x + 1e-9) >= levels - 1e-9) and np.all(d.cdf(x - 1e-9) <= levels + 1e-9)
    in_order = d.sample_sorted(20_000, rng=rng)
    assert in_order.dtype == values.dtype and np.all(in_order[:-1] <= in_order[1:])
    assert_follows_its_cdf(d, in_order)


WILD = st.floats() | st.sampled_from([0.0, 0.5, 1.0, -1.0])


@given(
    st.sampled_from(
        [
            lambda a, b: rvc.Normal(0, 1).truncate(a, b),
            lambda a, b: rvc.Poisson(3).truncate(a, b),
            lambda a, b: rvc.Poisson(3).clip(a, b),
            lambda a, b: a * rvc.Uniform(0, 1) + b,
            lambda a, b: rvc.Mixture([1, rvc.Uniform(0, 1)], [a, b]),
            lambda a, b: rvc.HazardRate([a, b]),
            lambda a, b: rvc.PhaseType([1, 0], [[-a, a], [0, -b]]),
        ]
    ),
    WILD,
    WILD,
)
def test_any_parameters_work_or_are_refused(make, a, b):
    try:
        d = make(a, b)
    except ValueError:
        return
    values = d.sample(50, rng=1)
    low, high = d.support()
    assert np.all((low <= values) & (values <= high))


@given(st.sampled_from([rvc.Normal, rvc.Gamma, rvc.Uniform, rvc.Binomial]), WILD, WILD, WILD)
def test_any_random_sum_works_or_is_refused(severity, mean, a, b):
    rng, values = rvc.default_rng(1), None
    assume(not 1e3 < mean < 1e7 or severity is not rvc.Uniform)  # right, but slow
    with right_or_refused(rng):
        d = rvc.Compound(rvc.Poisson(mean), severity(a, b))
        values = d.sample(50, rng=rng)
    if values is not None:
        low, high = d.support()
        assert np.all((low <= values) & (values <= high))


def test_operators_give_what_arithmetic_on_the_values_gives():
    d = rvc.Poisson(5)
    x = d.sample(100, rng=1)
    for change in (lambda v: 2 * v + 1, lambda v: 3 - v, lambda v: np.float64(0.1) * v - 2):
        assert_array_equal(change(d).sample(100, rng=1), change(x), strict=True)
    assert_array_equal((0 * d).sample(100, rng=1), 0 * x, strict=True)


@pytest.mark.parametrize(
    "text",
    [
        "2 * Poisson(mean=3.0) - 1",
        "(Poisson(mean=3.0) + 1).truncate(low=2).clip(high=5.5).order_statistic(i=1, n=3)",
        "Minimum(components=(Poisson(mean=3.0), Constant(value=2)))",
    ],
)
def test_repr_is_the_expression(text):
    assert (
        repr(eval(text, {name: getattr(rvc, name) for name in ("Constant", "Minimum", "Poisson")}))
        == text
    )
