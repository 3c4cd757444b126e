"""`KernelDensity` against its defining sums, taken term by term in mpmath."""

import math
import pickle

import mpmath
import numpy as np
import pytest
from harness.statistics import assert_fits, seeded
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import rvc

INF = math.inf
DATA = [0.0, 0.3, 0.3, 1.0, 9.0]
SHAPES = [(0.2, -INF, INF), (0.5, 0, INF), (0.3, -INF, 9.5), (0.1, -3, 12), (6, 0, 9), (1e3, 0, 10)]


def exact(x, bandwidth, low, high):
    """The log density, cdf and sf."""
    x, width = mpmath.mpf(x), mpmath.mpf(high) - low
    if bandwidth > 10 * width:
        return [float(mpmath.log(p / width)) for p in (1, x - low, high - x)]
    turns = [2 * k * width for k in range(-12, 13)] if width < INF else [0]
    walls = [wall for wall in (low, high) if math.isfinite(wall)][:1]
    centres = [
        c + t for c in DATA + [2 * mpmath.mpf(w) - c for w in walls for c in DATA] for t in turns
    ]

    def mass(a, b, c):
        a, b = (a - c, b - c) if b < c else (c - b, c - a)
        return mpmath.ncdf(b / bandwidth) - mpmath.ncdf(a / bandwidth)

    sums = (
        sum(mpmath.npdf(x, c, bandwidth) for c in centres),
        sum(mass(mpmath.mpf(low), x, c) for c in centres),
        sum(mass(x, mpmath.mpf(high), c) for c in centres),
    )
    return [float(mpmath.log(total / len(DATA))) for total in sums]


@pytest.mark.parametrize("bandwidth, low, high", SHAPES)
def test_the_functions_far_into_the_tails_and_up_to_the_bounds(bandwidth, low, high):
    d = rvc.KernelDensity(DATA, bandwidth, low=low, high=high)
    x = np.array([-40, low + 1e-9, low + 0.01, -2, 0.2, 2, 5, 8.9, 11, high - 1e-9, 60])
    x = x[(low < x) & (x < high)]
    with mpmath.workdps(60):
        expected = np.array([exact(point, bandwidth, low, high) for point in x]).T
    assert_allclose([d.logpdf(x), d.logcdf(x), d.logsf(x)], expected, rtol=1e-6, atol=1e-50)
    assert_allclose([d.pdf(x), d.cdf(x), d.sf(x)], np.exp(expected), rtol=1e-6)
    u = np.array([1e-7, 0.1, 0.5, 0.81, 0.999])
    assert_allclose([d.cdf(d.ppf(u)), d.sf(d.isf(u))], [u, u], rtol=1e-7)
    assert (d.ppf(0), d.ppf(1), d.cdf(-INF), d.cdf(INF), d.pdf(low - 1)) == (low, high, 0, 1, 0)


@pytest.mark.parametrize("bandwidth, low, high", SHAPES)
def test_the_moments_and_the_draws(bandwidth, low, high):
    d = rvc.KernelDensity(DATA, bandwidth, low=low, high=high)
    x = np.linspace(max(low, -6), min(high, 15), 8001)
    mean, square = (integrate.simpson(x**power * d.pdf(x), x=x) for power in (1, 2))
    assert (d.mean(), d.var()) == pytest.approx((mean, square - mean**2), 1e-9)
    assert rvc.diagnostics.check(d, rng=seeded(repr(d))).passed


def test_many_observations_give_the_sums_of_scipy():
    data = seeded("many").lognormal(size=20_000)
    d = rvc.KernelDensity(data)
    bandwidth = 0.9 * stats.iqr(data) / 1.34 * 20_000**-0.2
    assert d.params["bandwidth"] == pytest.approx(bandwidth)
    x = np.linspace(-3, 30, 67)
    peer = stats.gaussian_kde(data, bandwidth / data.std(ddof=1))
    assert_allclose(d.logpdf(x), peer.logpdf(x), rtol=1e-11, atol=1e-11)
    assert_allclose(d.cdf(x), stats.norm.cdf(x[:, None], data, bandwidth).mean(axis=1), rtol=1e-10)


def test_it_combines_without_losing_a_far_observation():
    d = rvc.KernelDensity(np.append(seeded("far").normal(size=999), 1e5), 0.5)
    assert_fits(d.truncate(100).sample(20_000, rng=seeded("truncated")), stats.norm(1e5, 0.5))
    assert (d + rvc.Normal()).sf(100) == pytest.approx(0.001, 1e-5)


def test_it_pickles_and_ignores_the_order_of_the_data():
    d = rvc.KernelDensity(DATA, low=0)
    for other in pickle.loads(pickle.dumps(d)), rvc.KernelDensity(DATA[::-1], low=0):
        assert_array_equal(other.sample(100, rng=1), d.sample(100, rng=1))


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"data": []}, "at least 1 number"),
        ({"data": [1, math.nan]}, r"data\[1\] must be finite"),
        ({"data": [2, 2]}, "two different values.*give bandwidth"),
        ({"data": [1, -1], "low": 0}, r"data\[1\] must be from 0.0 to"),
        ({"data": [1, 2], "low": 3, "high": 3}, "low must be below high"),
        ({"data": [1, 2], "bandwidth": 0}, "bandwidth must be from 1e-300"),
        ({"data": [1, 2], "bandwidth": 1e-20}, "the rounding of the data"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        rvc.KernelDensity(**arguments)


def test_inversion_finds_a_lone_far_observation():
    data = np.append(np.linspace(0, 1, 999), 1e6)
    levels = np.array([1e-12, 0.4, 0.9993, 1 - 1e-12])
    x = rvc.diagnostics.replay(rvc.KernelDensity(data, 0.1, method="inversion"), levels)
    found = stats.norm.cdf(x[:, None], data, 0.1).mean(axis=1)
    np.testing.assert_allclose(found, levels, rtol=0, atol=1e-10)


@pytest.mark.parametrize("far", [1e9, 1e18, 1e300])
def test_a_bound_that_is_out_of_reach_changes_nothing(far):
    data, x = [0.25, 1.0, 3.7], np.array([0.01, 0.3, 1.1, 3.9])
    for near, distant in (
        ({}, {"low": -far}),
        ({}, {"high": far}),
        ({}, {"low": -far, "high": far}),
        ({"low": 0}, {"high": far}),
        ({"high": 4}, {"low": -far}),
    ):
        found, expected = (rvc.KernelDensity(data, 0.5, **near, **more) for more in (distant, {}))
        for name in ("pdf", "cdf", "sf"):
            np.testing.assert_allclose(getattr(found, name)(x), getattr(expected, name)(x), 1e-13)
        assert (found.mean(), found.var(), found.ppf(0.7)) == pytest.approx(
            (expected.mean(), expected.var(), expected.ppf(0.7)), 1e-12
        )
