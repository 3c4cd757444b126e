"""Unmodified SciPy takes the generator."""

import numpy as np
from scipy import stats

import rvc


def test_rvs_runs_our_kernels():
    values = stats.gamma.rvs(2.5, size=100, random_state=rvc.default_rng(1))
    np.testing.assert_array_equal(values, rvc.default_rng(1).gamma(2.5, size=100))


def test_bootstrap_finds_the_standard_error():
    rng = rvc.default_rng(1)
    data = rng.normal(size=400)
    result = stats.bootstrap((data,), np.mean, n_resamples=4000, method="basic", rng=rng)
    assert abs(result.standard_error / (data.std() / 20) - 1) < 0.06
    assert rng.position == 400 + 400 * 4000
