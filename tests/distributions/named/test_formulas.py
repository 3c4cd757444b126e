"""Probability functions and moments, against mpmath, far into both tails."""

import math

import mpmath as mp
import numpy as np
import pytest
from harness.exact_laws import exact
from scipy import stats

import rvc

EPSILON = 2.0**-52
LEVELS = [1e-250, 1e-30, 1e-6, 0.3, 0.5]

PARAMETERS = {
    rvc.Uniform: [(0, 3), (-3, 0)],
    rvc.Normal: [(1, 2), (0, 1e-200), (0, 1e200)],
    rvc.LogNormal: [(1, 0.5), (0, 15), (0, 1e-6)],
    rvc.Gamma: [(1e-12,), (0.01, 3), (2.5, 2), (14.9,), (15,), (9e4,), (1e5,), (1e8,), (1e18,)],
    rvc.Erlang: [(3, 2)],
    rvc.ChiSquare: [(1,)],
    rvc.Beta: [
        *[(2, 5), (0.5, 0.5), (0.002, 0.02), (1e-12, 3), (3, 0.2, -1, 0), (15, 40), (3, 1e9)],
        *[(3, 9e11), (3, 2e12), (0.5, 1e30), (9e6, 2e7), (1e7, 3e7), (1e16, 1e14), (5e3, 1e18)],
    ],
    rvc.Pert: [(0, 1, 10), (-4, 0, 0)],
    rvc.Triangular: [(0, 1, 5), (0, 0, 1), (-1, 0, 0), (0, 1e-20, 1)],
    rvc.Weibull: [(0.05,), (1.5, 6, 2), (1, 2), (1e4,)],
    rvc.Gumbel: [(1, 2)],
    rvc.Cauchy: [(1, 2)],
    rvc.Laplace: [(1, 2)],
    rvc.Logistic: [(1, 2)],
    rvc.StudentT: [(0.02,), (1,), (2.5,), (30,), (1e6,), (1e15,)],
    rvc.Pareto: [(0.1,), (3, 2), (1e6,)],
    rvc.LogLogistic: [(0.5,), (3, 2), (1e5,)],
    rvc.PearsonV: [(0.1,), (3, 2), (1e7, 1e7)],
    rvc.PearsonVI: [(0.05, 0.1), (2, 5, 3), (1e8, 1e9), (1e13, 4)],
    rvc.JohnsonSB: [(1, 2, 0, 3), (-1, 0.1, -2, 2)],
    rvc.JohnsonSU: [(1, 2, 1, 3), (-3, 0.1)],
    rvc.Bernoulli: [(0.3,), (1e-20,)],
    rvc.DiscreteUniform: [(-3, 10), (0, 10**15)],
    rvc.Binomial: [(20, 0.3), (2000, 0.999), (10**18, 3e-18), (10**9, 1e-8), (10**15, 0.25)],
    rvc.Poisson: [(1e-20,), (4,), (900,), (1e5,), (1e15,)],
    rvc.Geometric: [(0.2,), (1e-12, 0), (0.999, -5)],
    rvc.NegativeBinomial: [(5, 0.4), (1e-8, 0.01), (0.3, 1e-10), (1e12, 1 - 1e-11), (1e9, 0.3)],
    rvc.Hypergeometric: [
        *[(15, 25, 10), (30, 5, 28), (5000, 300, 4000), (2**55, 2**55, 10)],
        *[(7 * 10**7,) * 3, (9 * 10**7, 2 * 10**8, 10**8)],
    ],
    rvc.LogSeries: [(1e-9,), (0.6,), (0.99,), (0.9901,), (1 - 1e-12,)],
    rvc.Zipf: [(1 + 1e-13,), (1.3,), (2,), (9,), (80,)],
}
LAWS = [rvc.Exponential(mean=3), *(k(*given) for k, sets in PARAMETERS.items() for given in sets)]


@pytest.mark.parametrize("upper", [False, True], ids=["lower", "upper"])
@pytest.mark.parametrize("d", LAWS, ids=repr)
@mp.workdps(70)
def test_tails_densities_and_quantiles(d, upper):
    law, (first, last) = exact(d), d.support()
    points = (d.isf if upper else d.ppf)(LEVELS)
    checked = 0
    for u, x in zip(LEVELS, points.tolist(), strict=True):
        if not (abs(x) < 2**53 if d._discrete else first < x < last and not 0 < abs(x) < 1e-300):
            continue
        checked += 1
        density, tails = law.density(mp.mpf(x)), law.tails(mp.mpf(x))
        # What a few roundings of x, or of a parameter, would do by themselves.
        blur = 8 * EPSILON * max(abs(x), abs(d.params.get("loc", 0))) * density
        for found, wanted in zip((d.cdf(x), d.sf(x)), tails, strict=True):
            assert abs(found - wanted) <= 1e-9 * wanted + blur + 1e-300, (u, x)
        slack = 1e-9 + (blur / min(tails) if min(tails) else 0)
        assert abs((d.pmf if d._discrete else d.pdf)(x) - density) <= slack * density + 1e-300
        tail, error = tails[upper], 1e-9 * u + blur
        if not d._discrete:
            assert abs(tail - u) <= error, (u, x)
        elif upper:
            assert tail - error <= u <= (tail + density) * (1 + 1e-9) + error, (u, x)
        else:
            assert tail * (1 - 1e-9) - density - error <= u <= tail + error, (u, x)
    assert checked or not upper


@pytest.mark.parametrize("d", LAWS, ids=repr)
def test_the_ends_of_the_support(d):
    first, last = d.support()
    assert d.ppf([0, 1]).tolist() == d.isf([1, 0]).tolist() == [float(first), float(last)]
    outside = np.array([-np.inf, first - 1 - abs(first), last + 1 + abs(last), np.inf], float)
    assert d.cdf(outside).tolist() == [0, 0, 1, 1]
    assert d.sf(outside).tolist() == [1, 1, 0, 0]
    assert not (d.pmf if d._discrete else d.pdf)(outside).any()


@pytest.mark.parametrize("d", [d for d in LAWS if d._discrete], ids=repr)
def test_discrete_quantiles_undo_the_tails(d):
    k = d.ppf([0.01, 0.2, 0.5, 0.9])
    k = k[(k < 1e9) & (d.cdf(k) < 1)]
    np.testing.assert_array_equal(d.ppf(d.cdf(k)), k)
    np.testing.assert_array_equal(d.isf(d.sf(k)), k)
    np.testing.assert_array_equal(d.cdf(k + 0.5), d.cdf(k))
    assert not d.pmf(k + 0.5).any()


@pytest.mark.parametrize(
    ("d", "at", "density"),
    [
        *[(k(0.5), 0, math.inf) for k in (rvc.Gamma, rvc.Weibull, rvc.LogLogistic)],
        *[(k(1, 2), 0, 0.5) for k in (rvc.Gamma, rvc.Weibull, rvc.LogLogistic)],
        *[(k(20), 0, 0) for k in (rvc.Gamma, rvc.Weibull, rvc.LogLogistic, rvc.PearsonV)],
        (rvc.LogNormal(), 0, 0),
        (rvc.Beta(1, 3), [0, 1], [3, 0]),
        (rvc.Beta(20, 30), [0, 1], [0, 0]),
        (rvc.Beta(0.5, 0.5), [0, 1], [math.inf, math.inf]),
        (rvc.Triangular(0, 0, 1), [0, 1], [2, 0]),
        (rvc.Triangular(0, 1, 1), [0, 1], [0, 2]),
        (rvc.JohnsonSB(1, 2), [0, 1], [0, 0]),
        (rvc.Pareto(3, 2), 2, 1.5),
    ],
    ids=repr,
)
def test_the_density_at_an_end_is_its_limit(d, at, density):
    np.testing.assert_allclose(d.pdf(at), density, rtol=1e-14)


def test_log_densities_stay_finite_where_densities_underflow():
    with mp.workdps(50), np.errstate(all="ignore"):
        for d in rvc.Normal(), rvc.Gamma(20), rvc.Poisson(3), rvc.Binomial(10**7, 0.1):
            found = d._log_density(np.array([5e6]))[0]
            assert found == pytest.approx(float(mp.log(exact(d).density(mp.mpf(5e6)))), rel=1e-13)


@pytest.mark.parametrize(
    ("d", "reference"),
    [
        (rvc.Uniform(-1, 4), stats.uniform(-1, 5)),
        (rvc.Exponential(rate=4), stats.expon(scale=0.25)),
        (rvc.Normal(1, 2), stats.norm(1, 2)),
        (rvc.LogNormal(1, 0.5), stats.lognorm(0.5, scale=math.e)),
        (rvc.Gamma(2.5, 2), stats.gamma(2.5, scale=2)),
        (rvc.Erlang(3, 6), stats.gamma(3, scale=2)),
        (rvc.ChiSquare(5), stats.chi2(5)),
        (rvc.Beta(5, 2, 1, 4), stats.beta(5, 2, 1, 3)),
        (rvc.Pert(0, 1, 4), stats.beta(2, 4, 0, 4)),
        (rvc.Triangular(1, 2, 5), stats.triang(0.25, 1, 4)),
        *[(rvc.Weibull(k, 2, 1), stats.weibull_min(k, 1, 2)) for k in (0.3, 9.9, 10.1)],
        (rvc.Gumbel(1, 2), stats.gumbel_r(1, 2)),
        (rvc.Laplace(1, 2), stats.laplace(1, 2)),
        (rvc.Logistic(1, 2), stats.logistic(1, 2)),
        (rvc.Cauchy(1, 2), stats.cauchy(1, 2)),
        *[(rvc.StudentT(df), stats.t(df)) for df in (1.5, 5)],
        *[(rvc.Pareto(k, 2), stats.pareto(k, scale=2)) for k in (0.5, 1.5, 3)],
        *[(rvc.LogLogistic(k, 2), stats.fisk(k, scale=2)) for k in (2.01, 7)],
        *[(rvc.PearsonV(k, 2), stats.invgamma(k, scale=2)) for k in (1, 2, 3.5)],
        *[(rvc.PearsonVI(2, b, 3), stats.betaprime(2, b, scale=3)) for b in (1, 2, 5)],
        (rvc.JohnsonSU(1, 2, 1, 3), stats.johnsonsu(1, 2, 1, 3)),
        (rvc.Bernoulli(0.3), stats.bernoulli(0.3)),
        (rvc.DiscreteUniform(-2, 7), stats.randint(-2, 8)),
        (rvc.Binomial(20, 0.3), stats.binom(20, 0.3)),
        (rvc.Poisson(4), stats.poisson(4)),
        (rvc.Geometric(0.2, 0), stats.geom(0.2, -1)),
        (rvc.NegativeBinomial(2.5, 0.4), stats.nbinom(2.5, 0.4)),
        (rvc.Hypergeometric(15, 25, 10), stats.hypergeom(40, 15, 10)),
        *[(rvc.LogSeries(p), stats.logser(p)) for p in (0.09, 0.11, 0.99)],
        *[(rvc.Zipf(a), stats.zipf(a)) for a in (2, 2.5, 4)],
    ],
    ids=lambda given: repr(given) if isinstance(given, rvc.Distribution) else "",
)
def test_moments(d, reference):
    with np.errstate(all="ignore"):
        wanted = reference.mean(), reference.var(), reference.std()
    np.testing.assert_allclose((d.mean(), d.var(), d.std()), wanted, rtol=1e-11)


def _johnson_sb_moment(a, b):
    points = sorted(
        [-40, -8, -3, 0, 3, 8, 40, a - 40 * b, a, a + 40 * b] if b < 0.5 else [-40, 0, 40]
    )
    return lambda j: mp.quad(lambda z: mp.npdf(z) / (1 + mp.exp((a - z) / b)) ** j, points)


@pytest.mark.parametrize(
    ("d", "raw_moment"),
    [
        (rvc.Weibull(1e9), lambda j: mp.gamma(1 + j / mp.mpf(1e9))),
        (rvc.LogLogistic(1e9), lambda j: 1 / mp.sinc(j * mp.pi / 1e9)),
        (rvc.LogNormal(0, 1e-9), lambda j: mp.exp((j * mp.mpf(1e-9)) ** 2 / 2)),
        (rvc.LogNormal(-1000, 30), lambda j: mp.exp(-1000 * j + (j * 30) ** 2 // 2)),
        (rvc.Pareto(1e12), lambda j: 1e12 / (mp.mpf(1e12) - j)),
        (rvc.Zipf(70), lambda j: mp.zeta(70 - j) / mp.zeta(70)),
        (rvc.LogSeries(1e-15), lambda j: mp.polylog(1 - j, 1e-15) / -mp.log1p(-1e-15)),
        (rvc.Normal(0, 1e200), lambda j: (j - 1) * mp.mpf(1e200) ** 2),
        *[(rvc.JohnsonSB(*ab), _johnson_sb_moment(*ab)) for ab in ((1, 2), (-1, 0.01), (3, 1e7))],
    ],
    ids=lambda given: repr(given) if isinstance(given, rvc.Distribution) else "",
)
@mp.workdps(40)
def test_moments_that_would_cancel_or_overflow(d, raw_moment):
    mean = raw_moment(1)
    wanted = float(mean), float(mp.sqrt(raw_moment(2) - mean**2))
    np.testing.assert_allclose((d.mean(), d.std()), wanted, rtol=1e-11)


def test_arguments_keep_their_shape_and_their_nans():
    d = rvc.Gamma(2.5)
    assert type(d.cdf(1)) is float
    assert d.sf(np.ones((2, 0, 3))).shape == (2, 0, 3)
    np.testing.assert_array_equal(np.isnan(d.ppf([[0.5], [np.nan]])), [[False], [True]])
    with pytest.raises(ValueError, match=r"u\[1\] must be in \[0, 1\], got 1.5"):
        d.ppf([0.5, 1.5])
    with pytest.raises(TypeError, match="use pdf"):
        d.pmf(1)
    with pytest.raises(TypeError, match="use pmf"):
        rvc.Poisson(1).pdf(1)


def test_a_side_too_short_for_its_share_to_be_a_double():
    assert rvc.Triangular(0, 1e-308, 1e16).sf(1e-310) == 1
    assert rvc.Triangular(-1e16, -1e-308, 0).cdf(-1e-310) == 1


def test_a_gamma_density_where_x_over_the_scale_underflows():
    expected = -(np.log(5e-324) + np.log(100 * np.pi)) / 2
    assert rvc.Gamma(0.5, 100).logpdf(5e-324) == pytest.approx(expected, 1e-14)
