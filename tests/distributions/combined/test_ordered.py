"""Sorted samples and counts."""

import numpy as np
import pytest
from harness.pinned import assert_pinned
from harness.scripted import LARGEST_WORD, scripted
from harness.statistics import LEVEL, assert_fits, assert_frequencies, assert_mean, seeded
from numpy.testing import assert_array_equal
from scipy import stats

import rvc

pytestmark = pytest.mark.kernels
UNIFORM = rvc.Uniform(0, 1)
LAWS = [
    (UNIFORM, stats.uniform()),
    (rvc.Exponential(rate=2), stats.expon(scale=0.5)),
    (rvc.Gamma(2.5), stats.gamma(2.5)),
    (1 - rvc.Normal(0, 2), stats.norm(1, 2)),
    (rvc.Poisson(7), stats.poisson(7)),
    (rvc.DiscreteUniform(1, 2**50), stats.randint(1, 2**50 + 1)),
]


@pytest.mark.parametrize("d, law", LAWS, ids=lambda each: type(each).__name__)
def test_sorted_values_rise_and_fit(d, law):
    values = d.sample_sorted(100_000, rng=seeded(repr(d)))
    assert values.shape == (100_000,) and values.dtype == d.sample(1, rng=1).dtype
    assert np.all(values[:-1] <= values[1:])
    assert_fits(values, law)


def test_each_rank_has_its_beta_law():
    rng = seeded("ranks")
    samples = np.array([UNIFORM.sample_sorted(3, rng=rng) for _ in range(6000)])
    for i in (1, 2, 3):
        assert_fits(samples[:, i - 1], stats.beta(i, 4 - i))


@pytest.mark.parametrize("n", [0, 1, 5, 300_000])
def test_sorted_takes_one_word_more_than_its_values_on_any_threads(n):
    rng = rvc.default_rng(3, threads=2)
    assert_array_equal(UNIFORM.sample_sorted(n, rng=rng), UNIFORM.sample_sorted(n, rng=3))
    assert rng.position == n + 1


@pytest.mark.parametrize("word", [0, LARGEST_WORD])
def test_extreme_words_give_equal_spacings(word):
    values = UNIFORM.sample_sorted(3, rng=scripted([word] * 4))
    np.testing.assert_allclose(values, [0.25, 0.5, 0.75])


def test_values_that_are_not_numbers():
    d = rvc.Discrete([3, 1, 0, 4], values=["c", "a", "d", "b"])
    drawn = d.sample_sorted(8000, rng=seeded("labels")).tolist()
    assert drawn == sorted(drawn)
    assert_frequencies([drawn.count(label) for label in "abcd"], np.array([1, 4, 3, 0]))
    mixed = rvc.Discrete([1, 3], values=[1, "a"])
    values, counts = mixed.sample_counts(10**9, rng=seeded("mixed"))
    assert values.tolist() == [1, "a"]
    assert_frequencies(counts, np.array([1, 3]))
    with pytest.raises(TypeError, match="order"):
        mixed.sample_sorted(3)


@pytest.mark.parametrize("n", [1000, 10**6, 10**15])
@pytest.mark.parametrize(
    "d, law",
    [
        (rvc.Poisson(50), stats.poisson(50)),
        (rvc.Poisson(0.3), stats.poisson(0.3)),
        (rvc.Geometric(0.01), stats.geom(0.01)),
        (rvc.Binomial(10**6, 0.4), stats.binom(10**6, 0.4)),
        (rvc.Poisson(4) + rvc.Poisson(5) + 1, stats.poisson(9, loc=1)),
    ],
    ids=lambda each: type(each).__name__,
)
def test_counts_fit(d, law, n):
    rng = seeded(f"{d!r} {n}")
    values, counts = d.sample_counts(n, rng=rng)
    assert rng.position == 2 and counts.sum() == n
    assert np.all(values[:-1] < values[1:]) and counts.min() > 0
    levels = np.array([100 / n, 0.11, 0.3, 0.5])
    edges = np.unique([law.ppf(levels), law.isf(levels)])
    observed = np.zeros(len(edges) + 1, np.int64)
    np.add.at(observed, np.searchsorted(edges, values), counts)
    below, above = np.append(0, law.cdf(edges)), np.append(law.sf(edges), 0)
    chances = np.where(below < 0.5, np.diff(below, append=1), -np.diff(above, prepend=1))
    statistic = np.sum((observed - n * chances) ** 2 / (n * chances))
    assert stats.chi2.sf(statistic, len(edges)) > LEVEL


def test_counts_vary_as_multinomial_counts_do():
    d, rng = rvc.Discrete([1, 2, 4]), seeded("variation")
    ones = [dict(zip(*d.sample_counts(30, rng=rng), strict=True)).get(1, 0) for _ in range(4000)]
    assert_fits(np.array(ones), stats.binom(30, 2 / 7))


def test_counts_follow_the_sample_in_a_vast_support():
    values, counts = rvc.DiscreteUniform(0, 10**18).sample_counts(50_000, rng=seeded("vast"))
    assert set(counts) == {1}
    assert_mean(values % 2, 0.5)
    assert_mean(values / 1e18, 0.5)
    values, counts = rvc.Zipf(2).sample_counts(10**8, rng=seeded("zipf"))
    chances = stats.zipf(2).pmf(np.arange(1, 101))
    assert_frequencies([*counts[:100], counts[100:].sum()], np.append(chances, 1 - chances.sum()))


def test_counts_of_nothing_and_of_a_constant():
    assert [len(part) for part in rvc.Poisson(3).sample_counts(0)] == [0, 0]
    values, counts = rvc.Constant(2.5).sample_counts(2**63 - 1)
    assert (values.tolist(), counts.tolist()) == ([2.5], [2**63 - 1])


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda rng: UNIFORM.sample_counts(5, rng=rng), TypeError, "discrete"),
        (lambda rng: UNIFORM.sample_sorted(-1, rng=rng), ValueError, "n must be"),
        (lambda rng: rvc.Poisson(3).sample_counts(2.5, rng=rng), ValueError, "n must be"),
        (
            lambda rng: rvc.DiscreteUniform(0, 10**12).sample_counts(10**15, rng=rng),
            ValueError,
            "distinct values",
        ),
    ],
)
def test_bad_input_leaves_the_generator(call, error, message):
    rng = rvc.default_rng(1)
    with pytest.raises(error, match=message):
        call(rng)
    assert rng.position == 0


def test_pinned():
    assert_pinned("ordered", "sorted uniforms", UNIFORM.sample_sorted(5000, rng=2026))
    dice = rvc.DiscreteUniform(1, 1000)
    assert_pinned("ordered", "counts", dice.sample_counts(10**12, rng=2026)[1])
    assert_pinned("ordered", "sparse counts", dice.sample_counts(700, rng=2026)[0])
