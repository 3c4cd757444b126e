"""SciPy, pandas, scikit-learn and Numba, unmodified."""

import math

import numba
import numpy as np
import pandas as pd
import pytest
from harness.statistics import assert_fits, assert_frequencies, assert_mean, seeded
from scipy import stats
from scipy.stats import qmc, sampling
from sklearn.datasets import make_regression
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import train_test_split

import rvc


def test_scipy_rvs_runs_our_kernels():
    values = stats.gamma(2.5).rvs(50_000, random_state=seeded("rvs"))
    assert values.tolist() == seeded("rvs").standard_gamma(2.5, 50_000).tolist()
    assert_fits(values, stats.gamma(2.5))


@pytest.mark.parametrize(
    "law",
    [stats.norm(1, 2), stats.t(4), stats.skewnorm(3), stats.binom(30, 0.2), stats.randint(2, 40)],
    ids=lambda law: law.dist.name,
)
def test_scipy_rvs_fits(law):
    assert_fits(law.rvs(30_000, random_state=seeded(law.dist.name)), law)


def test_scipy_bootstrap_finds_the_standard_error():
    rng = seeded("bootstrap")
    data = rng.gamma(2.0, size=200)
    means = stats.bootstrap((data,), np.mean, n_resamples=5000, rng=rng).bootstrap_distribution
    assert rng.position == 200 + 200 * 5000
    assert_mean((means - data.mean()) ** 2, data.var() / 200)


@pytest.mark.parametrize("engine", [qmc.Sobol, qmc.Halton, qmc.LatinHypercube])
def test_scipy_qmc_is_stratified_and_unbiased(engine):
    rng = seeded(engine.__name__)
    designs = np.array([engine(2, rng=rng).random(64) for _ in range(100)])
    assert (np.sort((designs[:, :, 0] * 64).astype(int)) == np.arange(64)).all()
    assert_mean(np.exp(designs.sum(axis=2)).mean(axis=1), (math.e - 1) ** 2)
    assert engine(2, rng=seeded(engine.__name__)).random(64).tolist() == designs[0].tolist()


def test_scipy_sampling_inverts_our_uniforms():
    sampler = sampling.NumericalInversePolynomial(stats.norm(), random_state=rvc.default_rng(1))
    expected = stats.norm.ppf(rvc.default_rng(1).random(1000))
    np.testing.assert_allclose(sampler.rvs(1000), expected, atol=1e-6)


def test_pandas_samples_by_weight_with_our_choice():
    frame = pd.DataFrame({"weight": [1.0, 0.0, 3.0, 4.0]})
    rows = frame.sample(20_000, replace=True, weights="weight", random_state=seeded("pandas")).index
    assert rows.tolist() == seeded("pandas").choice(4, 20_000, p=frame.weight / 8).tolist()
    assert_frequencies(np.bincount(rows), frame.weight.to_numpy())
    assert sorted(frame.sample(frac=1, random_state=seeded("shuffled")).index) == [0, 1, 2, 3]


def test_scikit_learn_takes_the_bit_generator():
    rng = seeded("scikit-learn")
    state = np.random.RandomState(rng.bit_generator)
    x, y, truth = make_regression(4000, 5, noise=1.0, coef=True, random_state=state)
    train_x, test_x, train_y, test_y = train_test_split(x, y, random_state=state)
    fitted = LinearRegression().fit(train_x, train_y)
    assert rng.position > x.size
    assert_fits(x, stats.norm())
    assert_fits(test_y - test_x @ truth, stats.norm())
    np.testing.assert_allclose(fitted.coef_, truth, atol=6 / math.sqrt(3000))


def test_numba_runs_numpys_samplers_on_our_words():
    @numba.njit
    def draw(rng, n):
        values = np.empty(n)
        for i in range(n):
            values[i] = rng.standard_normal() + rng.random()
        return values

    rng = seeded("numba")
    on_numpy = np.random.Generator(seeded("numba").bit_generator)
    np.testing.assert_allclose(draw(rng, 5000), draw.py_func(on_numpy, 5000), rtol=1e-12)
    assert rng.position == on_numpy.bit_generator.position
    assert_mean(draw(rng, 100_000) ** 2, 1 + 1 / 3)
