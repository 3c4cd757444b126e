"""With its default method, an object gives the Generator's values."""

import subprocess
import sys

import numpy as np
import pytest
from harness.pinned import assert_pinned
from harness.references import Reference
from harness.statistics import assert_fits, assert_mean, seeded
from scipy import special

import rvc

pytestmark = pytest.mark.kernels
N = 3000

MATCHES = [
    (rvc.Uniform(-2, 5), "uniform", -2, 5),
    (rvc.Exponential(mean=3), "exponential", 3),
    (rvc.Exponential(rate=3), "exponential", 1 / 3),
    (rvc.Normal(1, 2), "normal", 1, 2),
    (rvc.LogNormal(1, 2), "lognormal", 1, 2),
    (rvc.LogNormal(0.3, 0), "lognormal", 0.3, 0),
    *[(rvc.Gamma(shape, 3), "gamma", shape, 3) for shape in (0, 0.001, 1, 2.5)],
    (rvc.Erlang(3, 2), "gamma", 3, 2 / 3),
    *[(rvc.ChiSquare(df), "chisquare", df) for df in (0.3, 2, 5)],
    (rvc.Beta(2, 5), "beta", 2, 5),
    (rvc.Beta(1e-49, 1e-40), "beta", 1e-49, 1e-40),
    (rvc.Weibull(1.5), "weibull", 1.5),
    (rvc.Triangular(1, 2, 5), "triangular", 1, 2, 5),
    (rvc.Gumbel(1, 2), "gumbel", 1, 2),
    (rvc.Cauchy(), "standard_cauchy"),
    (rvc.Laplace(1, 2), "laplace", 1, 2),
    (rvc.Logistic(1, 2), "logistic", 1, 2),
    (rvc.StudentT(5), "standard_t", 5),
    (rvc.Bernoulli(0.7), "binomial", 1, 0.7),
    *[(rvc.DiscreteUniform(-1, n - 2), "integers", -1, n - 1) for n in (1, 10, 2**32, 2**32 + 1)],
    (rvc.DiscreteUniform(-(2**63), 2**63 - 1), "integers", -(2**63), 2**63),
    *[(rvc.Binomial(n, 0.7), "binomial", n, 0.7) for n in (0, 20, 2**62)],
    *[(rvc.Poisson(mean), "poisson", mean) for mean in (0, 4, 100, 1e16)],
    *[(rvc.Geometric(p), "geometric", p) for p in (1, 0.2, 1.1e-8, 0.9e-8, 1e-17)],
    (rvc.NegativeBinomial(2.5, 0.4), "negative_binomial", 2.5, 0.4),
    *[(rvc.Hypergeometric(n, n, 10), "hypergeometric", n, n, 10) for n in (5, 12, 2**55)],
    (rvc.LogSeries(0.6), "logseries", 0.6),
    *[(rvc.Zipf(a), "zipf", a) for a in (1 + 1e-13, 2, 1e4)],
]


@pytest.mark.parametrize("match", MATCHES, ids=lambda match: repr(match[0]))
def test_the_generator_gives_the_same_values(match):
    d, method, *parameters = match
    mine, theirs = rvc.default_rng(7), rvc.default_rng(7)
    values = d.sample(N, rng=mine)
    np.testing.assert_array_equal(values, getattr(theirs, method)(*parameters, size=N), strict=True)
    assert mine.position == theirs.position
    named = type(d)(**d.params, method=d.method)
    np.testing.assert_array_equal(named.sample(N, rng=7), values)


def test_scales_and_shifts_apply_to_the_generators_values():
    for d, draw in [
        (rvc.Weibull(1.5, 6, 2), lambda rng: 2 + 6 * rng.weibull(1.5, N)),
        (rvc.Pareto(3, 2), lambda rng: 2 + 2 * rng.pareto(3, N)),
        (rvc.Cauchy(1, 2), lambda rng: 1 + 2 * rng.standard_cauchy(N)),
        (rvc.Beta(2, 5, 1, 4), lambda rng: 1 + 3 * rng.beta(2, 5, N)),
        (rvc.Geometric(0.2, start=0), lambda rng: rng.geometric(0.2, N) - 1),
    ]:
        np.testing.assert_array_equal(d.sample(N, rng=7), draw(rvc.default_rng(7)))


@pytest.mark.parametrize("d", [rvc.Gamma(0.3, 2), rvc.Gamma(1), rvc.Beta(0.5, 3, 0, 2)], ids=repr)
def test_sample_log_is_the_log_of_sample(d):
    np.testing.assert_allclose(d.sample_log(N, rng=7), np.log(d.sample(N, rng=7)), atol=1e-13)
    assert d.sample_log(rng=7) == d.sample_log(N, rng=7)[0]


def test_sample_log_stays_finite_where_values_underflow():
    shape = 1e-3
    logs = rvc.Gamma(shape).sample_log(100_000, rng=seeded("log gamma"))
    assert np.isfinite(logs).all() and (logs < -746).any()

    def cdf(t):
        power_law = np.exp(shape * np.minimum(t, 0)) / special.gamma(1 + shape)
        return np.where(t < -600, power_law, special.gammainc(shape, np.exp(t)))

    assert_fits(logs, Reference(cdf))
    logs = rvc.Beta(1e-49, 1e-40).sample_log(100_000, rng=seeded("log beta"))
    assert_mean(logs, special.digamma(1e-49) - special.digamma(1e-49 + 1e-40))


def test_sample_log_at_the_edges():
    assert rvc.Gamma(0).sample_log(rng=1) == rvc.Beta(1, 1, 0, 0).sample_log(rng=1) == -np.inf
    with pytest.raises(ValueError, match="low must be 0 for sample_log, got -1"):
        rvc.Beta(1, 1, -1, 1).sample_log(rng=1)


def test_pinned_logs():
    for d in rvc.Gamma(0.01, 3), rvc.Beta(0.01, 3):
        assert_pinned("named_extras", f"{d!r}.sample_log", d.sample_log(N, rng=2026))


def test_sampling_does_not_import_scipy():
    script = (
        "import sys, rvc; rvc.Gamma(2.5).sample(3); rvc.Poisson(9, method='modal').sample();"
        "rvc.Hypergeometric(5, 5, 5).sample(); sys.exit('scipy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
