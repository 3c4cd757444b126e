"""A vector's pickle holds its constructor's arguments, so damaging one tries both."""

import numpy as np
import pytest
from harness.effort import fewer_examples
from hypothesis import given
from hypothesis import strategies as st
from wild.inputs import LAWS, SIZES, assert_near_the_mean, damaged, right_or_refused

import rvc

pytestmark = pytest.mark.filterwarnings("ignore:.*integers? beyond 2")

COV = [[2, 0.5, -0.3], [0.5, 1, 0.2], [-0.3, 0.2, 0.5]]
VECTORS = {
    "multinomial": rvc.Multinomial(9, [5, 0, 1]),
    "spacings": rvc.Multinomial(9, [5, 0, 1], method="spacings"),
    "hypergeometric": rvc.MultivariateHypergeometric([40, 0, 7], 5),
    "urn": rvc.MultivariateHypergeometric([40, 0, 7], 5, method="urn"),
    "dirichlet": rvc.Dirichlet([0.3, 0, 7]),
    "normal": rvc.MultivariateNormal([1, 2, 3], COV),
    "lognormal": rvc.MultivariateLogNormal([1, 2, 3], COV),
    "gamma": rvc.BivariateGamma([0.7, 3], [2, 5], 0.3),
    "bezier": rvc.BivariateBezier([0, 1, 5], [2, 4, 5], [[0, 0, 0], [0, 0.45, 0.5], [0, 0.6, 1]]),
    "norta": rvc.Norta([rvc.Normal(0, 1), rvc.Poisson(3)], 0.4),
    "johnson": rvc.MultivariateJohnson([rvc.Normal(0, 1), rvc.LogNormal(0, 1)], 0.4),
    "sequential": rvc.Sequential(rvc.Gamma(3.0), rvc.Poisson),
    "independent": rvc.Independent([rvc.Normal(0, 1), rvc.Poisson(3)]),
    "t": rvc.MultivariateT([1, 2, 3], COV, 4),
    "wishart": rvc.Wishart(4, COV),
    "inverse wishart": rvc.InverseWishart(4, COV),
    "direction": rvc.UniformDirection(3),
    "von mises-fisher": rvc.VonMisesFisher([0.6, 0.8], 3),
    "gaussian copula": rvc.GaussianCopula(0.4),
    "t copula": rvc.TCopula(0.4, 3),
    "clayton": rvc.ClaytonCopula(2),
    "gumbel": rvc.GumbelCopula(2, 3),
    "frank": rvc.FrankCopula(-2),
    "joint": rvc.Joint(rvc.FrankCopula(2), [rvc.Normal(0, 1), rvc.Poisson(3)]),
}


def assert_sound(vector, size=7):
    rng, values = rvc.default_rng(1), None
    with right_or_refused(rng):
        values = vector.bind(rng).sample(size)
    if values is None:
        return
    assert values.shape[-1] == vector.dimension and rng.position == values.size
    assert not np.isnan(values).any()
    given = vector.params
    if "weights" in given or "colors" in given:
        assert (values >= 0).all() and (values <= given.get("colors", given.get("n"))).all()
        assert (values.sum(axis=-1) == given.get("n", given.get("draws"))).all()
    if isinstance(vector, rvc.Copula):
        assert ((values > 0) & (values < 1)).all()
    if isinstance(vector, rvc.UniformDirection | rvc.VonMisesFisher):
        np.testing.assert_allclose(np.linalg.norm(values, axis=-1), 1)
    if "alpha" in given:
        np.testing.assert_allclose(values.sum(axis=-1), 1)


def assert_functions_suit_the_draws(vector):
    lacking = (NotImplementedError, ValueError, OverflowError)
    with right_or_refused(refusals=lacking):
        assert_near_the_mean(vector.sample(200, rng=2), vector.mean(), vector.std())
    with right_or_refused(refusals=lacking):
        density = vector.logpmf if vector._discrete else vector.logpdf
        assert not np.isnan(density(vector.sample(7, rng=2))).any()


@pytest.mark.parametrize("name", VECTORS)
@fewer_examples(4)
@given(data=st.data())
def test_a_damaged_vector_is_refused_or_sound(name, data):
    rebuild, (*call, arguments) = VECTORS[name].__reduce__()
    vector = None
    with right_or_refused():
        vector = rebuild(*call, damaged(data, arguments))
    if vector is not None:
        assert_sound(vector)
        assert_functions_suit_the_draws(vector)


@fewer_examples(2)
@given(data=st.data(), size=SIZES)
def test_a_damaged_bound_vector_is_refused_or_sound(data, size):
    rebuild, (*call, arguments) = VECTORS["dirichlet"].bind(1).__reduce__()
    with right_or_refused():
        opened = rebuild(*call, damaged(data, arguments))
        assert opened().sum() == pytest.approx(1)
    assert_sound(VECTORS["dirichlet"], size)


@fewer_examples(8)
@given(LAWS, LAWS, st.floats(-1, 1), st.sampled_from(["pearson", "spearman"]))
def test_any_pair_of_marginals(first, second, corr, kind):
    vector = None
    with right_or_refused():
        vector = rvc.Norta([first, second], corr, kind)
    if vector is not None:
        assert_sound(vector)


def test_a_variance_beyond_the_doubles_is_infinite_and_spoils_no_other():
    cov = rvc.BivariateGamma([4, 3], [1e160, 5], 0).cov()
    np.testing.assert_allclose(cov, [[np.inf, 0], [0, 75]])
    for family in (rvc.Wishart, rvc.InverseWishart):
        assert family(9, np.diag([1e200, 1])).var()[0, 0] == np.inf
