"""Time series against closed forms, and the promises that all of them share."""

import copy
import math
import pickle

import numpy as np
import pytest
from harness.pinned import assert_pinned
from harness.scripted import LARGEST_WORD, scripted
from harness.statistics import assert_fits, assert_mean, seeded
from scipy import signal, stats

import rvc

LAGS = np.arange(1, 5)


def arma_covariances(ar, ma):
    """At lags 0 to 4, from the impulse response."""
    response = signal.lfilter([1, *ma], [1, *-np.array(ar)], np.eye(1, 20_000)[0])
    return np.array([response[lag:] @ response[: len(response) - lag] for lag in range(5)])


def arma(ar, ma, mean=0.0, sd=1.0):
    covariances = arma_covariances(ar, ma)
    law = stats.norm(mean * (1 + sum(ma)) / (1 - sum(ar)), sd * math.sqrt(covariances[0]))
    return (
        lambda: rvc.ARIMA(ar, 0, ma, rvc.Normal(mean, sd)),
        law,
        covariances[1:] / covariances[0],
    )


def tes_of_uniforms(low, high, sign, stitch):
    """Sums of the Fourier series of a sawtooth, and of a triangle wave."""
    k, lags = np.arange(1, 200_000), LAGS[:, None]
    power = 6 / (np.pi * k) ** 2 if stitch == 1 else 96 * (k % 2) / (np.pi * k) ** 4
    acf = (np.cos(np.pi * k * lags * (low + high)) * np.sinc(k * (high - low)) ** lags) @ power
    # Reflection negates a sawtooth, and leaves a triangle wave as it is.
    acf *= sign**LAGS if stitch == 1 else 1
    return lambda: rvc.TES(rvc.Uniform(0, 1), low, high, sign, stitch), stats.uniform(), acf


def gamma_ar(shape, scale, rho):
    return lambda: rvc.GammaAR(shape, scale, rho), stats.gamma(shape, scale=scale), rho**LAGS


def lognormal_acf(base, sigma):
    return np.expm1(np.asarray(base) * sigma**2) / np.expm1(sigma**2)


AR2 = arma_covariances([0.9, -0.5], [])
AR2 = AR2[1:] / AR2[0]
# name: the model, its marginal, and its autocorrelations at lags 1 to 4
SERIES = {
    "white": arma([], []),
    "ar1": arma([0.95], []),
    "ma3": arma([], [0.8, -0.5, 2.0]),
    "arma21": arma([1.2, -0.5], [0.4], mean=1.0, sd=2.0),
    "arma42": arma([0.3, -0.4, 0.2, 0.35], [-1.0, 0.3]),
    "arma13": arma([-0.7], [0.1, 0.2, 0.9]),
    "cauchy-noise": (lambda: rvc.ARIMA([0.9], noise=rvc.Cauchy(0, 1)), stats.cauchy(0, 10), None),
    "bit-noise": (  # the binary digits of a uniform
        lambda: rvc.ARIMA([0.5], noise=rvc.Bernoulli(0.5)),
        stats.uniform(0, 2),
        0.5**LAGS,
    ),
    "moving-sum": (
        lambda: rvc.ARIMA(ma=[1, 1], noise=rvc.Exponential(mean=2)),
        stats.gamma(3, scale=2),
        [2 / 3, 1 / 3, 0, 0],
    ),
    "ear": (lambda: rvc.EAR(3.0, 0.7), stats.expon(scale=3), 0.7**LAGS),
    "ear-0": (lambda: rvc.EAR(3.0, 0), stats.expon(scale=3), 0 * LAGS),
    "gamma": gamma_ar(2.5, 2.0, 0.6),
    "gamma-small-shape": gamma_ar(0.3, 1.0, 0.9),
    "gamma-rho-0": gamma_ar(2.5, 1.0, 0.0),
    "gamma-counts-either-side-of-huge": gamma_ar(2.5, 1.0, 2e-18),
    "gamma-huge-shape": (
        lambda: rvc.GammaAR(1e19, 1e-19, 0.5),
        stats.norm(1, 1e19**-0.5),
        0.5**LAGS,
    ),
    "tes": tes_of_uniforms(-0.2, 0.2, 1, 0.5),
    "tes-cycles": tes_of_uniforms(0.05, 0.3, 1, 1.0),
    "tes-minus": tes_of_uniforms(-0.1, 0.25, -1, 1.0),
    "tes-minus-stitched": tes_of_uniforms(-0.1, 0.25, -1, 0.5),
    "tes-gamma": (lambda: rvc.TES(rvc.Gamma(2), -0.3, 0.1, -1, 0.2), stats.gamma(2), "own"),
    "tes-poisson": (lambda: rvc.TES(rvc.Poisson(4), -0.2, 0.2, stitch=0), stats.poisson(4), "own"),
    "arta-lognormal": (
        lambda: rvc.ARTA(rvc.LogNormal(0, 0.5), lognormal_acf(AR2[:2], 0.5)),
        stats.lognorm(0.5),
        lognormal_acf(AR2, 0.5),
    ),
    "arta-uniform": (
        lambda: rvc.ARTA(rvc.Uniform(0, 1), [6 / np.pi * np.arcsin(-0.8 / 2)]),
        stats.uniform(),
        6 / np.pi * np.arcsin((-0.8) ** LAGS / 2),
    ),
    "arta-bernoulli": (
        lambda: rvc.ARTA(rvc.Bernoulli(0.5), [2 / np.pi * np.arcsin(0.7)]),
        stats.bernoulli(0.5),
        2 / np.pi * np.arcsin(0.7**LAGS),
    ),
}
OTHERS = {
    "arima": lambda: rvc.ARIMA([0.5], 2, [0.3]),
    "long-memory": lambda: rvc.ARIMA(np.full(300, 0.002), 0, np.full(400, 0.1)),
    "wide-noise": lambda: rvc.ARIMA([0.5], noise=rvc.DiscreteUniform(0, 2**40)),
    "listed-noise": lambda: rvc.ARIMA([0.5], noise=rvc.Discrete([1, 2], values=[-1.0, 0.5])),
}
MODELS = {**{name: make for name, (make, _, _) in SERIES.items()}, **OTHERS}
each_model = pytest.mark.parametrize("name", MODELS)


def assert_autocorrelations(runs, law, acf):
    """Each row is an independent run."""
    scores = (runs - law.mean()) / law.std()
    for lag, expected in enumerate(acf, 1):
        assert_mean(np.mean(scores[:, lag:] * scores[:, :-lag], axis=1), expected)


@pytest.mark.parametrize("name", SERIES)
def test_stationary_from_the_first_value(name):
    make, law, acf = SERIES[name]
    series, rng = make(), seeded(f"first {name}")
    runs = np.array([series.sample(6, rng=rng) for _ in range(2000)])
    for step in (0, 1, 5):
        assert_fits(runs[:, step], law)
    if acf is not None:
        assert_autocorrelations(
            runs, law, series.autocorrelation(4) if isinstance(acf, str) else acf
        )


@pytest.mark.parametrize("name", SERIES)
def test_a_long_series_keeps_its_marginal_and_autocorrelations(name):
    make, law, acf = SERIES[name]
    series = make()
    values = series.sample(1_000_000, rng=seeded(f"long {name}"))
    assert_fits(values[::200], law)
    if acf is not None:
        if not isinstance(acf, str):
            np.testing.assert_allclose(series.autocorrelation(4), acf, atol=1e-5)
        assert_autocorrelations(values.reshape(500, -1), law, series.autocorrelation(4))


def test_arma_is_its_defining_equation_on_the_generators_own_noise():
    ar, ma, noise = [1.2, -0.5], [0.4, 0.1, -0.3], rvc.Laplace(0.5, 2.0)
    x, e = rvc.ARIMA(ar, 0, ma, noise).sample(1000, rng=1), noise.sample(1000, rng=1)
    left, right = np.convolve(x, [1, -1.2, 0.5])[3:1000], np.convolve(e, [1, *ma])[3:1000]
    np.testing.assert_allclose(left, right, atol=1e-12)


def test_integration_sums_from_zero():
    plain, twice = (rvc.ARIMA([0.5], d, [0.3]).sample(600, rng=2) for d in (0, 2))
    assert twice.tolist() == plain.cumsum().cumsum().tolist()


def test_a_root_next_to_the_unit_circle_needs_no_burn_in():
    series, rng, weight = rvc.ARIMA([1 - 1e-9]), seeded("slow"), 1 - 1e-9
    first = [series.bind(rng)() for _ in range(2000)]
    assert_fits(np.array(first), stats.norm(0, (1 - weight**2) ** -0.5))


def test_ear_decays_exactly_with_chance_rho():
    x = rvc.EAR(1.0, 0.75).sample(200_000, rng=seeded("decay"))
    assert np.all(x[1:] >= 0.75 * x[:-1])
    assert_mean(x[1:] == 0.75 * x[:-1], 0.75)


def test_arta_reports_its_base():
    series = SERIES["arta-lognormal"][0]()
    np.testing.assert_allclose(series.base_acf, AR2[:2], atol=1e-7)
    assert rvc.ARTA(rvc.Poisson(3), [0.4]).sample(3, rng=1).dtype == np.int64


@each_model
@pytest.mark.parametrize("source", [rvc.Xoshiro256x8, np.random.PCG64])
def test_pieces_and_single_draws_join_into_one_call(name, source):
    series = MODELS[name]()
    whole = series.sample(20_000, rng=rvc.Generator(source(3), threads=2))
    bound = series.bind(np.random.Generator(source(3)))
    pieces = [bound.sample(0), [bound()], [next(bound) for _ in range(300)]]
    pieces += [bound.sample(n) for n in (1, 255, 257, 19_186)]
    assert np.concatenate(pieces).tolist() == whole.tolist()
    assert type(bound()) is type(whole.item(0))


@each_model
def test_a_value_takes_one_word(name):
    rng = rvc.default_rng(4)
    MODELS[name]().sample(1000, rng=rng)
    assert rng.position == 1000


@each_model
@pytest.mark.parametrize("taken", [0, 301])
def test_a_pickled_series_goes_on_where_it_was(name, taken):
    bound = MODELS[name]().bind(5)
    bound.sample(taken)
    copies = pickle.loads(pickle.dumps(bound)), copy.deepcopy(bound)
    expected = bound.sample(500).tolist()
    for other in copies:
        assert other.series == bound.series and other.sample(500).tolist() == expected


@each_model
def test_extreme_words_give_finite_values(name):
    for word in (0, LARGEST_WORD):
        assert np.isfinite(MODELS[name]().sample(100, rng=scripted([word] * 200))).all()


@each_model
def test_pinned(name):
    portable = not name.startswith("arta") and name != "tes-gamma"
    assert_pinned("processes", f"series {name}", MODELS[name]().sample(1000, rng=42), portable)


@pytest.mark.parametrize(
    ("name", "total"), [("ar1", 0), ("arma42", 0), ("tes", 1), ("arta-uniform", 1)]
)
def test_an_antithetic_twin_is_the_mirror_image(name, total):
    series, rng = MODELS[name](), rvc.default_rng(6)
    twin = rng.antithetic()
    for _ in range(8):
        sums = series.sample(200, rng=rng) + series.sample(200, rng=twin)
        np.testing.assert_allclose(sums, total, atol=1e-9)


@pytest.mark.parametrize("source", [rvc.Xoshiro256x8, np.random.PCG64])
def test_an_error_leaves_the_series_and_its_generator_where_they_were(source):
    calls_left = [math.inf]

    def density(x):
        calls_left[0] -= 1
        if calls_left[0] < 0:
            raise RuntimeError
        return 2 * x

    series = rvc.ARIMA([0.5], 1, noise=rvc.Rejection(density, rvc.Uniform(0, 1), 2))
    expected, bound = series.sample(3000, rng=source(7)), series.bind(source(7))
    first = bound.sample(10)
    calls_left[0] = 3
    with pytest.raises((RuntimeError, ValueError)):
        bound.sample(2990)
    calls_left[0] = math.inf
    assert [*first, *bound.sample(2990)] == expected.tolist()
