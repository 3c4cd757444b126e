"""The laws of extremes, Burr's and the log-uniform law, against mpmath and SciPy's fits."""

import math
import warnings

import mpmath as mp
import numpy as np
import pytest
from harness.statistics import seeded
from scipy import stats

import rvc

EPSILON = 2.0**-52
GEV, GPD = rvc.GeneralizedExtremeValue, rvc.GeneralizedPareto


def straightened(x, xi, loc, scale):
    z = (x - loc) / scale
    return mp.log1p(xi * z) / xi if xi else z


def pareto(x, xi, loc, scale):
    y = straightened(x, xi, loc, scale)
    return mp.exp(-(1 + xi) * y) / scale, -mp.expm1(-y), mp.exp(-y)


def extreme_value(x, xi, loc, scale):
    t = mp.exp(-straightened(x, xi, loc, scale))
    return t ** (1 + xi) * mp.exp(-t) / scale, mp.exp(-t), -mp.expm1(-t)


def burr(x, c, d, scale):
    power = (x / scale) ** c
    hazard = d * mp.log1p(power)
    return c * d * power / (1 + power) / x * mp.exp(-hazard), -mp.expm1(-hazard), mp.exp(-hazard)


def log_uniform(x, low, high):
    width = mp.log(high / low)
    return 1 / (x * width), mp.log(x / low) / width, mp.log(high / x) / width


EXACT = {GPD: pareto, GEV: extreme_value, rvc.Burr: burr, rvc.LogUniform: log_uniform}
INDICES = [-3, -1, -0.2, -1e-9, -5e-324, 0, 1e-300, 1e-18, 1e-13, 0.09, 0.11, 0.49, 5]
LAWS = [
    *(kind(xi, 0, 2) for kind in (GPD, GEV) for xi in INDICES),
    *(rvc.Burr(*given) for given in [(2, 3, 5), (0.1, 40), (500, 0.01), (3, 1e15), (1e7, 2)]),
    *(rvc.LogUniform(*given) for given in [(1, 1 + 1e-9), (2, 14), (2, 15), (1e-300, 1e300)]),
]


def exact(d, x):
    """The density, the cdf and the survival function."""
    return EXACT[type(d)](mp.mpf(x), *map(mp.mpf, d.params.values()))


@pytest.mark.parametrize("upper", [False, True], ids=["lower", "upper"])
@pytest.mark.parametrize("d", LAWS, ids=repr)
@mp.workdps(50)
def test_tails_densities_and_quantiles(d, upper):
    levels, (first, last) = [1e-250, 1e-30, 1e-4, 0.3, 0.5], d.support()
    points = zip(levels, (d.isf if upper else d.ppf)(levels).tolist(), strict=True)
    inside = [(u, x) for u, x in points if first < x < last and not 0 < abs(x) < 1e-300]
    assert len(inside) >= 3
    for u, x in inside:
        density, *tails = exact(d, x)
        blur = 8 * EPSILON * abs(x) * density  # what a few roundings of x would do
        assert abs(tails[upper] - u) <= 1e-11 * u + blur
        slack = 1e-11 + blur / min(tails)
        for found, wanted in zip((d.pdf(x), d.cdf(x), d.sf(x)), (density, *tails), strict=True):
            assert abs(found - wanted) <= slack * wanted + 1e-300, (u, x)


@pytest.mark.parametrize(
    ("d", "x"),
    [
        *[(kind(xi), 1e300) for kind in (GPD, GEV) for xi in (0, 1e-9, 0.1, 1e20)],
        (GEV(0), -600),
        (GEV(-0.5), -1e100),
        (rvc.Burr(5, 3, 1e-100), 1e300),
        (rvc.Burr(5, 3, 1e100), 1e-300),
    ],
    ids=repr,
)
@mp.workdps(50)
def test_logarithms_where_the_functions_underflow(d, x):
    wanted = [float(mp.log(each)) for each in exact(d, x)]
    np.testing.assert_allclose([d.logpdf(x), d.logcdf(x), d.logsf(x)], wanted, 1e-12, 1e-40)


def raw_moment(d, k):
    """Of the law, or for the two of extremes, of 1 + xi Z."""
    first, second, *_ = map(mp.mpf, d.params.values())
    if type(d) is rvc.LogUniform:
        return (second**k - first**k) / (k * mp.log(second / first))
    if type(d) is rvc.Burr:
        return d.params["scale"] ** k * second * mp.beta(second - k / first, 1 + k / first)
    xi = first or mp.mpf(1e-40)
    return mp.gamma(1 - k * xi) if type(d) is GEV else 1 / (1 - k * xi)


@pytest.mark.parametrize("d", [d for d in LAWS if d.params.get("xi") not in (5, -5e-324)], ids=repr)
def test_moments(d):
    with mp.workdps(700 if 0 < abs(d.params.get("xi", 0)) < 1e-100 else 120):
        mean = raw_moment(d, 1)
        sd = mp.sqrt(raw_moment(d, 2) - mean**2)
        if "xi" in d.params:
            xi = d.params["xi"] or 1e-40
            mean, sd = 2 * (mean - 1) / xi, 2 * sd / abs(xi)
    np.testing.assert_allclose([d.mean(), d.std()], [float(mean), float(sd)], 1e-12)


def test_moments_diverge_from_the_tail_index_on():
    for d in GEV(1), GPD(1), rvc.Burr(2, 0.5):
        assert d.mean() == d.var() == math.inf
    for d in GEV(0.5), GPD(0.5), rvc.Burr(4, 0.5):
        assert d.mean() < d.var() == math.inf


@pytest.mark.parametrize("xi", [0, 5e-324, -1e-300, 1e-40])
def test_a_vanishing_index_gives_the_values_of_the_limit(xi):
    for d, limit in (GEV(xi, 1, 2), rvc.Gumbel(1, 2)), (GPD(xi, 0, 2), rvc.Exponential(mean=2)):
        np.testing.assert_array_equal(d.sample(5000, rng=1), limit.sample(5000, rng=1))


@pytest.mark.parametrize(
    ("d", "at", "density"),
    [
        (GPD(-0.5, 1, 2), [1, 5], [0.5, 0]),
        (GPD(-1, 1, 2), [1, 3], [0.5, 0.5]),
        (GPD(-2, 1, 2), 2, math.inf),
        (GEV(0.5), -2, 0),
        (GEV(-1), 1, 1),
        *[(rvc.Burr(c, 3, 2), 0, limit) for c, limit in [(0.5, math.inf), (1, 1.5), (2, 0)]],
    ],
    ids=repr,
)
def test_the_density_at_an_end_is_its_limit(d, at, density):
    np.testing.assert_allclose(d.pdf(at), density, rtol=1e-14)


@pytest.mark.parametrize(
    ("d", "low", "high"),
    [
        (GPD(0), 1e9, math.inf),
        (GPD(1e-9), 1e9, math.inf),
        (GEV(-1e-10), 1e9, math.inf),
        (GEV(0.01), -math.inf, -18),
        (rvc.Burr(2, 1e9), 1, math.inf),
        (rvc.LogUniform(1e-9, 1e9), 2, 3),
    ],
    ids=repr,
)
@mp.workdps(50)
def test_far_windows(d, low, high):
    upper, u = high == math.inf, rvc.default_rng(1).random(20)
    ends = [0 if math.isinf(end) else exact(d, end)[1 + upper] for end in (low, high)]
    drawn = type(d).draw(**d.params, size=20, within=(low, high), rng=1)
    for values in drawn, d.truncate(low, high).sample(20, rng=1):
        levels = [(exact(d, x)[1 + upper] - ends[0]) / (ends[1] - ends[0]) for x in values]
        np.testing.assert_allclose(np.array(levels, float), u, 0, 2e-6)  # the rounding of x


def test_a_mean_beside_the_end_does_not_round_past_it():
    d = rvc.GeneralizedPareto(-2.68255532608629e16, scale=1 - 2**-53)
    assert 0 <= d.support()[1] - d.mean() < 1e-32


def test_a_generalized_pareto_excess_keeps_its_index():
    d, x = GPD(0.3, 1, 2), np.array([0.5, 4, 90])
    for low in -2, 7:
        np.testing.assert_allclose(d._excess(low).sf(x), d.sf(low + x) / d.sf(low), 1e-14)


@pytest.mark.parametrize(
    ("kind", "sets"),
    [
        *[(kind, [(0, 1, 2), (0.4, 0, 1), (-2, 3, 5), (9e9, 2, 0)]) for kind in (GPD, GEV)],
        (rvc.Burr, [(2, 3, 1), (0.3, 0.01, 4), (1e-9, 1, 0)]),
        (rvc.LogUniform, [(1, 2), (1e-300, 1e300), (3, 3)]),
        (rvc.Stable, [(1, 0.5, 0, 3), (2, 0, 1, 1), (0.6, 1, 0, 2), (1.4, -1, 2, 1), (1, 1, 2, 0)]),
    ],
)
def test_each_element_has_its_own_law(kind, sets):
    laws, columns = [kind(*given) for given in sets], np.tile(sets, (30, 1)).T
    lows = np.tile([d.ppf(0.4) for d in laws], 30)
    plain = kind.draw(*columns, rng=1)
    bounded = kind.draw(*columns, within=(lows, math.inf), rng=1)
    u = rvc.default_rng(1).random(len(lows))
    for i, d in enumerate(laws):
        own = slice(i, None, len(sets))
        np.testing.assert_array_equal(plain[own], d.sample(len(lows), rng=1)[own])
        np.testing.assert_allclose(bounded[own], d.ppf(0.4 + 0.6 * u[own]), 1e-8)


@pytest.mark.parametrize("size", [200, 5000])
@pytest.mark.parametrize(
    ("truth", "peer", "held"),
    [
        *[(GEV(xi, 3000, 400), stats.genextreme, {}) for xi in (-0.4, 0, 0.2, 1.5)],
        *[(GPD(xi, 0, 400), stats.genpareto, {"floc": 0}) for xi in (-0.4, 0, 0.2, 1.5)],
        (rvc.Burr(3, 0.7, 2000), stats.burr12, {"floc": 0}),
        (rvc.LogUniform(0.01, 30), stats.loguniform, {"floc": 0, "fscale": 1}),
    ],
    ids=lambda given: repr(given) if isinstance(given, rvc.Distribution) else "",
)
def test_a_fit_is_as_likely_as_the_truth_and_as_scipys(truth, peer, held, size):
    data = truth.sample(size, rng=seeded(f"{truth!r} {size}"))
    with warnings.catch_warnings(action="ignore"):
        theirs = peer.logpdf(data, *peer.fit(data, **held)).sum()
    ours = type(truth).fit(data).logpdf(data).sum()
    assert ours >= max(theirs, truth.logpdf(data).sum()) - 1e-6
