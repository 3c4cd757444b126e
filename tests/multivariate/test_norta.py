"""Vectors with given marginals and correlations, and the Johnson fit."""

import math

import numpy as np
import pytest
from harness.statistics import assert_fits, assert_independent, assert_mean, seeded
from scipy import integrate, stats

import rvc
from rvc.multivariate._matrices import nearest_correlation

N = 60_000
CORR = np.array([[1, 0.6, -0.4, 0], [0.6, 1, -0.2, 0.3], [-0.4, -0.2, 1, 0.1], [0, 0.3, 0.1, 1]])
REFERENCES = [stats.gamma(0.8, scale=2), stats.poisson(1.5), stats.beta(2, 5), stats.binom(1, 0.3)]


def marginals():
    return [rvc.Gamma(0.8, 2), rvc.Poisson(1.5), rvc.Beta(2, 5), rvc.Bernoulli(0.3)]


def rank_scores(law, x):
    if not hasattr(law, "pmf"):
        return (law.cdf(x) - 0.5) * 12**0.5
    return (law.cdf(x) - law.pmf(x) / 2 - 0.5) * (12 / (1 - np.sum(law.pmf(range(40)) ** 3))) ** 0.5


@pytest.mark.parametrize("kind", ["pearson", "spearman"])
def test_marginals_and_correlations(kind):
    vector = rvc.Norta(marginals(), CORR, kind)
    columns = vector.sample(N, rng=seeded(kind)).T
    for law, column in zip(REFERENCES, columns, strict=True):
        assert_fits(column.astype(int) if hasattr(law, "pmf") else column, law)
    plain = [(x - law.mean()) / law.std() for law, x in zip(REFERENCES, columns, strict=True)]
    scores = plain if kind == "pearson" else list(map(rank_scores, REFERENCES, columns))
    pearson = vector.corr()
    for i, j in zip(*np.triu_indices(4, 1), strict=True):
        assert_mean(scores[i] * scores[j], CORR[i, j])
        assert_mean(plain[i] * plain[j], pearson[i, j])
    assert_independent(columns[0], columns[3])
    assert vector.repair_change == 0


def test_mixed_and_tabulated_marginals():
    laws = [
        rvc.Normal(1, 2).clip(0, 3),
        rvc.Empirical(seeded("data").gamma(2, size=500)),
        rvc.Discrete([3, 1, 2], values=[2.5, -1.0, 7.0]),
        rvc.Mixture([rvc.Constant(0), rvc.Exponential(mean=2)], [0.3, 0.7]),
    ]
    columns = rvc.Norta(laws, CORR).sample(N, rng=seeded("mixed")).T
    scores = [(x - law.mean()) / law.std() for law, x in zip(laws, columns, strict=True)]
    for i, j in zip(*np.triu_indices(4, 1), strict=True):
        assert_mean(scores[i] * scores[j], CORR[i, j])


def test_base_corr_of_lognormals():
    sigmas = np.array([0.3, 0.5, 0.8, 1.0])
    spreads = np.sqrt(np.expm1(sigmas**2))
    expected = np.log1p(CORR * np.outer(spreads, spreads)) / np.outer(sigmas, sigmas)
    vector = rvc.Norta([rvc.LogNormal(0, sigma) for sigma in sigmas], CORR)
    np.testing.assert_allclose(vector.base_corr, expected, atol=1e-10)
    with pytest.raises(ValueError, match="read-only"):
        vector.base_corr[0, 1] = 0


def test_perfect_correlation_and_integer_values():
    x, y = rvc.Norta([rvc.Poisson(4)] * 2, 1.0).sample(1000, rng=seeded("perfect")).T
    assert x.dtype == np.int64
    np.testing.assert_array_equal(x, y)
    u, v = rvc.Norta([rvc.Uniform(0, 1)] * 2, -1.0).sample(1000, rng=seeded("perfect")).T
    np.testing.assert_allclose(u + v, 1, atol=1e-12)


def test_repair():
    """Three uniforms can have correlations of -1/2, but not by way of normals."""
    uniforms, corr = [rvc.Uniform(0, 1)] * 3, 1.5 * np.eye(3) - 0.5
    with pytest.raises(ValueError, match=r"positive semidefinite.*repair=True"):
        rvc.Norta(uniforms, corr)
    with pytest.warns(UserWarning, match=r"largest change, 0\.0174"):
        vector = rvc.Norta(uniforms, corr, repair=True)
    achieved = 6 / math.pi * math.asin(-0.25)
    np.testing.assert_allclose(vector.base_corr, corr, atol=1e-9)
    assert vector.repair_change == pytest.approx(0.5 + achieved)
    values = vector.sample(N, rng=seeded("repair"))
    assert_fits(values[:, 2], stats.uniform())
    assert_mean(12 * (values[:, 0] - 0.5) * (values[:, 2] - 0.5), vector.achieved_corr[0, 2])
    assert "repaired" in repr(rvc.diagnostics.check(vector, 1000, rng=1))


def test_nearest_correlation_of_highams_example():
    nearest = nearest_correlation(np.array([[1.0, 1, 0], [1, 1, 1], [0, 1, 1]]))
    np.testing.assert_allclose(nearest[0], [1, 0.7607, 0.1573], atol=5e-5)


NORMALS = [rvc.Normal(0, 1)] * 2


@pytest.mark.parametrize(
    "arguments, error, message",
    [
        (([rvc.LogNormal(0, 1), rvc.LogNormal(0, 5)], 0.5), ValueError, r"corr\[0, 1\].*0\.000419"),
        ((NORMALS, [[1, 0.2], [0.3, 1]]), ValueError, "symmetric"),
        ((NORMALS, np.eye(3)), ValueError, "for 2 marginals"),
        ((NORMALS, [[2, 0], [0, 1]]), ValueError, r"corr\[0, 0\] must be 1"),
        ((NORMALS, 1.2), ValueError, r"in \[-1, 1\]"),
        ((NORMALS, np.nan), ValueError, "finite"),
        ((NORMALS, 0.2, "kendall"), ValueError, "kind"),
        (([], []), ValueError, "at least one"),
        (([stats.norm()], [[1]]), TypeError, "from_scipy"),
        ((NORMALS[0], [[1]]), TypeError, "sequence"),
    ],
)
def test_bad_parameters(arguments, error, message):
    with pytest.raises(error, match=message):
        rvc.Norta(*arguments)


def test_johnson_vector():
    vector = rvc.MultivariateJohnson([rvc.JohnsonSB(1, 0.8, 2, 3), rvc.JohnsonSU(-1, 2)], -0.7)
    x, y = vector.sample(N, rng=seeded("johnson")).T
    first, second = stats.johnsonsb(1, 0.8, 2, 3), stats.johnsonsu(-1, 2)
    assert_fits(x, first)
    assert_fits(y, second)
    assert_mean((x - first.mean()) * (y - second.mean()), -0.7 * first.std() * second.std())
    with pytest.raises(TypeError, match="Norta"):
        rvc.MultivariateJohnson([rvc.Gamma(2)], [[1]])


def four_moments(marginal):
    a, b, loc, scale = marginal.params.values()
    curve = np.sinh if isinstance(marginal, rvc.JohnsonSU) else stats.logistic.cdf
    z = np.linspace(-15, 15, 30_001)
    x, density = loc + scale * curve((z - a) / b), stats.norm.pdf(z)
    mean = integrate.simpson(x * density, x=z)
    var, third, fourth = (integrate.simpson((x - mean) ** k * density, x=z) for k in (2, 3, 4))
    return mean, var, third / var**1.5, fourth / var**2 - 3


def test_fit_matches_four_moments_and_the_correlations():
    rng = seeded("fit")
    z = rng.multivariate_normal(np.zeros(6), 0.6 * np.eye(6) + 0.4, 3000).T
    u = stats.norm.cdf(z)
    columns = [
        z[0],
        5 + np.exp(z[1]),
        np.log(u[2]),
        u[3],
        -np.sinh(z[4] / 2 + 0.2),
        stats.beta.ppf(u[5], 0.3, 0.2),
    ]
    fitted = rvc.MultivariateJohnson.fit(np.column_stack(columns))
    for marginal, x in zip(fitted.marginals, columns, strict=True):
        expected = x.mean(), x.var(), stats.skew(x), stats.kurtosis(x)
        np.testing.assert_allclose(four_moments(marginal), expected, rtol=1e-5, atol=1e-6)
    assert [type(each) for each in fitted.marginals[3:]] == [
        rvc.JohnsonSB,
        rvc.JohnsonSU,
        rvc.JohnsonSB,
    ]
    np.testing.assert_allclose(fitted.corr(), np.corrcoef(columns), atol=1e-12)


@pytest.mark.parametrize("column", [[-1, 0, 0, 0, 0, 1], [1, 2, 3, 4, 5], [0] * 97 + [1, 5, 1000]])
def test_fit_of_awkward_columns(column):
    x = np.array(column, float)
    fitted = rvc.MultivariateJohnson.fit(np.column_stack([x, -x]))
    np.testing.assert_allclose(fitted.mean(), [x.mean(), -x.mean()], rtol=1e-6, atol=1e-6)
    np.testing.assert_allclose(fitted.var(), x.var(), rtol=1e-6)
    assert fitted.corr()[0, 1] == pytest.approx(-1)


@pytest.mark.parametrize(
    "data, message",
    [
        (np.arange(9.0), "table"),
        ([[1, 2]] * 3, "at least 5 rows"),
        ([[1, k] for k in range(9)], r"data\[:, 0\] must have at least 3 distinct"),
        ([[1], [2], [np.nan], [3], [4]], r"data\[2, 0\] must be finite"),
    ],
)
def test_fit_refuses(data, message):
    with pytest.raises(ValueError, match=message):
        rvc.MultivariateJohnson.fit(data)
