"""Numerical inversion, measured against SciPy's distribution functions word by word."""

import math
import pickle
import warnings

import numpy as np
import pytest
from harness import references as ref
from harness.effort import fewer_examples
from harness.scripted import LARGEST_WORD
from harness.statistics import seeded
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import special, stats

import rvc
from rvc._numerics._inversion import quantile_sampler
from rvc.distributions._numerical import from_log_density
from rvc.distributions.functions._stored import restore

INF = math.inf
LINE, HALF_LINE = (-INF, INF), (0, INF)


def _words():
    """Spread over the body, and over every octave of both tails."""
    body = seeded("inversion").bit_generator.random_raw(2000)
    tail = body >> (np.arange(2000) % 63).astype(np.uint64)
    return np.sort(np.concatenate([body, tail, ~tail, np.array([0, LARGEST_WORD], np.uint64)]))


WORDS = _words()
BELOW, ABOVE = (WORDS | np.uint64(1)) * 2.0**-64, (~WORDS | np.uint64(1)) * 2.0**-64


def assert_inverts(sampler, law, bound=1e-10, relative=None):
    x = sampler.from_words(WORDS)
    assert not sampler.calls_python
    assert np.isfinite(x).all() and np.all(x[:-1] <= x[1:])
    assert law.support()[0] <= x[0] and x[-1] <= law.support()[1]
    rounding = 0 if sampler.integer else 16 * np.spacing(np.abs(x))
    before, after = x - (1 if sampler.integer else rounding), x + rounding
    with np.errstate(all="ignore"):
        lower = np.maximum(law.cdf(before) - BELOW, BELOW - law.cdf(after))
        upper = np.maximum(law.sf(after) - ABOVE, ABOVE - law.sf(before))
    errors = np.where(BELOW < 0.5, lower, upper)
    assert errors.max() <= bound
    if relative:
        assert np.max(errors / np.minimum(BELOW, ABOVE)) <= relative


def assert_accurate(d, law, relative=None):
    assert d.u_error <= 1e-10
    assert_inverts(d._sampler, law, d.u_error + 1e-13, relative)


def mixture(*laws):
    return ref.Reference(
        lambda x: sum(law.cdf(x) for law in laws) / len(laws),
        lambda x: sum(law.sf(x) for law in laws) / len(laws),
    )


def bell(mean, sd):
    return lambda x: np.exp(-0.5 * ((x - mean) / sd) ** 2) / sd


SMOOTH = {
    "gamma": (lambda x: 7 * x**1.5 * np.exp(-x), HALF_LINE, stats.gamma(2.5)),
    "scalar only": (lambda x: math.exp(-x * x / 2), LINE, stats.norm()),
    "overflows far out": (lambda x: np.exp(x) / (1 + np.exp(x)) ** 2, LINE, stats.logistic()),
    "raises far out": (lambda x: math.exp(x - math.exp(x)), LINE, stats.gumbel_l()),
    "pole": (lambda x: x**-0.9 * np.exp(-x), HALF_LINE, stats.gamma(0.1)),
    "heavy tail": (lambda x: x**-1.2, (1, INF), stats.pareto(0.2)),
    "tiny scale": (bell(0, 1e-200), LINE, stats.norm(0, 1e-200)),
    "huge scale": (bell(0, 1e100), LINE, stats.norm(0, 1e100)),
    "far away": (bell(-1e6, 1), LINE, stats.norm(-1e6, 1)),
    "far and not round": (bell(31415.9, 0.1), HALF_LINE, stats.norm(31415.9, 0.1)),
    "huge support": (bell(3, 1), (-1e308, 1e308), stats.norm(3, 1)),
    "huge values": (lambda x: 1e308 * np.exp(-x), HALF_LINE, stats.expon()),
}
ROUGH = {
    "constant": (lambda x: 2, (3, 7), stats.uniform(3, 4)),
    "poles at both ends": (lambda x: x**-0.5 * (1 - x) ** -0.9, (0, 1), stats.beta(0.5, 0.1)),
    "pole inside": (lambda x: abs(x - 1) ** -0.5 * np.exp(-abs(x - 1)), LINE, stats.dgamma(0.5, 1)),
    "zero inside": (lambda x: x * x * np.exp(-abs(x)), LINE, stats.dgamma(3)),
    "support too wide": (
        lambda x: np.maximum(0, 1 - abs(x - 0.3)),
        LINE,
        stats.triang(0.5, -0.7, 2),
    ),
    "jumps and a gap": (
        lambda x: 1 if x < 0.3 else 0 if x < 1.1 else 3,
        (0, 2),
        stats.rv_histogram(([0.3, 0, 2.7], [0, 0.3, 1.1, 2]), density=False),
    ),
    "three modes": (
        lambda x: bell(0, 1)(x) + bell(7, 0.02)(x) + bell(1234, 1)(x),
        LINE,
        mixture(stats.norm(), stats.norm(7, 0.02), stats.norm(1234)),
    ),
    "waves": (
        lambda x: 1 + np.sin(x),
        (0, 100 * np.pi),
        ref.Reference(lambda x: (x + 1 - np.cos(x)) / (100 * np.pi), support=(0, 100 * np.pi)),
    ),
}


@pytest.mark.parametrize("name", [*SMOOTH, *ROUGH])
def test_from_pdf(name):
    pdf, support, law = (SMOOTH | ROUGH)[name]
    assert_accurate(rvc.from_pdf(pdf, support), law, 1e-6 if name in SMOOTH else None)


def test_points_reveal_what_a_search_would_miss():
    def pdf(x):
        return bell(0, 1)(x) + bell(3e7 + 1, 0.01)(x)

    law = mixture(stats.norm(), stats.norm(3e7 + 1, 0.01))
    assert_accurate(rvc.from_pdf(pdf, LINE, points=[3e7 + 1]), law)


@fewer_examples(8)
@given(st.floats(2, 9), st.sampled_from([-1, 1]), st.booleans())
def test_any_mode_as_wide_as_the_manual_says_is_found(power, sign, takes_arrays):
    mean = sign * 10**power
    sd = abs(mean) / (7000 if takes_arrays else 700)

    def pdf(x):
        x = x if takes_arrays else float(x)
        return bell(0, 1)(x) + bell(mean, sd)(x)

    assert_accurate(rvc.from_pdf(pdf, LINE), mixture(stats.norm(), stats.norm(mean, sd)))


@pytest.mark.parametrize(
    ("mean", "sd", "support"),
    [(3e7, 1, LINE), (-1230, 1e-6, LINE), (4.2e17, 1e15, LINE), (40.1234, 4e-4, (-50, 50))],
)
def test_narrower_modes_at_round_numbers_or_on_a_finite_support(mean, sd, support):
    d = rvc.from_pdf(lambda x: bell(0, 1)(x) + bell(mean, sd)(x), support)
    assert_accurate(d, mixture(stats.norm(), stats.norm(mean, sd)))


def test_a_spike_at_a_round_count():
    d = rvc.from_pmf(lambda k: 0.5**k + (k == 7_770_000), (1, INF))
    assert (d.pmf(7_770_000), d.mean()) == pytest.approx((0.5, 3_885_001))


def test_more_modes_than_can_be_followed_are_not_passed_over():
    with pytest.raises(ValueError, match="points="):
        rvc.from_pdf(lambda x: np.exp(-x) + bell(5e5, 1e-3)((x + 5e5) % 1e6) * (x < 1e9), HALF_LINE)


@fewer_examples(4)
@example(21.0, 0.21875, 32.0, 0.25)
@example(0.2, 30.0, -1000.0, 0.001)
@example(0.21875, 1.0, 8.999999999999996, 1.0)  # a round number lies a few ulp from the pole
@example(1.0, 0.21875, 8.000000000000004, 1.0)
@example(0.5, 1.0, 1.9999999999999964, 1.0)
@example(0.5, 1.0, -2.225073858507e-311, 2.0)
@given(st.floats(0.2, 30), st.floats(0.2, 30), st.floats(-1e3, 1e3), st.floats(1e-3, 1e6))
def test_any_beta_density(a, b, low, width):
    def share(distance, power):
        return distance**power / width**power  # the ratio itself may underflow to a false pole

    high = low + width
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        d = rvc.from_pdf(lambda x: share(x - low, a - 1) * share(high - x, b - 1), (low, high))
    law = ref.Reference(
        lambda x: stats.beta.cdf((x - low) / (high - low), a, b),
        lambda x: stats.beta.cdf((high - x) / (high - low), b, a),
        (low, high),
    )
    assert_inverts(d._sampler, law, d.u_error + 1e-13)
    assert len(caught) == (d.u_error > 1e-10)
    # The last 1024 ulp before a pole are taken as a power law. The other end's factor changes
    # across them, which shifts their power, and so their mass, by this share of itself.
    allowed = 1e-10
    for end, power, other, tail, sign in ((low, a, b, law.cdf, 1), (high, b, a, law.sf, -1)):
        cap = 1024 * math.ulp(end)
        allowed += tail(end + sign * cap) * abs(other - 1) * (cap / width) / power
    assert d.u_error <= allowed


def two_sided_geometric():
    law = stats.dlaplace(0.2)
    return ref.Reference(law.cdf, lambda k: law.cdf(-k - 1), discrete=True)


def waiting_time():
    """An atom of 0.3 at 0 and of 0.2 at 2, and an exponential law."""
    return ref.Reference(
        lambda x: np.where(x < 0, 0, 0.3 + 0.2 * (x >= 2) - 0.5 * np.expm1(-np.abs(x))),
        support=HALF_LINE,
    )


@pytest.mark.parametrize(
    ("make", "law", "relative"),
    [
        (lambda: rvc.from_cdf(special.ndtr, LINE), stats.norm(), None),
        (
            lambda: rvc.from_cdf(special.ndtr, LINE, sf=lambda x: special.ndtr(-x)),
            stats.norm(),
            1e-6,
        ),
        (lambda: rvc.from_cdf(lambda x: math.exp(-1 / x), HALF_LINE), stats.invweibull(1), None),
        (lambda: rvc.from_cdf(lambda x: np.exp(x) / (1 + np.exp(x)), LINE), stats.logistic(), None),
        (lambda: rvc.from_cdf(waiting_time().cdf, HALF_LINE), waiting_time(), None),
        (lambda: rvc.from_ppf(lambda u: -math.log(1 - u)), stats.expon(), None),
        (lambda: rvc.from_ppf(stats.cauchy.ppf, isf=stats.cauchy.isf), stats.cauchy(), 1e-6),
        (
            lambda: rvc.from_ppf(lambda u: u + (u > 0.3)),
            stats.rv_histogram(([3, 0, 7], [0, 0.3, 1.3, 2]), density=False),
            None,
        ),
        (
            lambda: rvc.from_pmf(lambda k: 3**k / math.factorial(k), HALF_LINE),
            stats.poisson(3),
            1e-6,
        ),
        (
            lambda: rvc.from_pmf(lambda k: [1, 0, 3][k], range(3)),
            ref.tabulated([0, 1, 2], [1, 0, 3]),
            None,
        ),
        (lambda: rvc.from_pmf(lambda k: k**-1.8, (1, INF)), ref.zipf(1.8), None),
        (lambda: rvc.from_pmf(lambda k: np.exp(-abs(k) / 5), LINE), two_sided_geometric(), 1e-6),
        (
            lambda: rvc.from_pmf(lambda k: np.exp(k * math.log1p(-1e-12)), (1, INF)),
            ref.geometric(1e-12),
            1e-6,
        ),
        (lambda: rvc.from_pmf(lambda k: 1, (-5, 10**10)), stats.randint(-5, 10**10 + 1), None),
        (lambda: rvc.from_pmf(lambda k: 1, (4, 4)), stats.randint(4, 5), None),
        (lambda: rvc.from_scipy(stats.gamma(0.05)), stats.gamma(0.05), None),
        (lambda: rvc.from_scipy(stats.norm), stats.norm(), 1e-6),
        (lambda: rvc.from_scipy(stats.exponnorm(1.5, 2e5)), stats.exponnorm(1.5, 2e5), None),
        (lambda: rvc.from_scipy(stats.zipf(2.5)), ref.zipf(2.5), None),
        (lambda: rvc.from_scipy(stats.poisson(4, loc=-2)), stats.poisson(4, loc=-2), 1e-6),
        (lambda: rvc.from_scipy(stats.geom(1e-7)), ref.geometric(1e-7), 1e-6),
        (lambda: rvc.from_scipy(stats.Normal(mu=2, sigma=3)), stats.norm(2, 3), 1e-6),
        (lambda: rvc.from_scipy(stats.make_distribution(stats.gamma)(a=2.0)), stats.gamma(2), None),
    ],
)
def test_other_functions(make, law, relative):
    assert_accurate(make(), law, relative)


def test_nothing_lands_in_a_gap_or_on_a_hole():
    gap = rvc.from_ppf(lambda u: u + (u > 0.3))
    near = int(0.3 * 2**64) + np.arange(-2000, 2000) * 2**19
    assert np.all(np.abs(gap._sampler.from_words(near) - 0.8) >= 0.5 - 1e-15)
    evens = rvc.from_pmf(lambda k: (k % 2 == 0) * np.exp(-k / 1000), HALF_LINE)
    assert not np.any(evens._sampler.from_words(WORDS) % 2)
    assert evens.pmf(0) == pytest.approx(-math.expm1(-0.002), rel=1e-10)


@pytest.mark.parametrize("high", [-1, -5])
def test_a_long_tail_of_negative_counts_keeps_to_its_support(high):
    d = rvc.from_pmf(lambda k: k**-4.0, (-INF, high))
    assert d._sampler.from_words(WORDS).max() == high


def test_a_law_that_no_table_holds_is_still_exact():
    d = rvc.from_pmf(lambda k: k % 2, (0, 10**6))
    assert d._sampler.calls_python
    expected = 2 * np.ceil(BELOW * 500_000) - 1
    np.testing.assert_array_equal(d._sampler.from_words(WORDS), expected)


def test_atoms_off_the_integers():
    values, weights = np.sqrt(np.arange(300)), 0.9 ** np.arange(300)
    sampler = quantile_sampler(rvc.Discrete(weights, values))
    assert_inverts(sampler, ref.tabulated(values, weights), 1e-14)
    assert np.isin(sampler.from_words(WORDS), values).all()


@pytest.mark.kernels
def test_neighbouring_words_never_fall():
    sampler = rvc.from_scipy(stats.norm())._sampler
    for step in (1, 2**9, 2**13):
        runs = WORDS[:-1:40, None] + np.arange(0, 500 * step, step, dtype=np.uint64)
        assert np.all(np.diff(sampler.from_words(np.sort(runs, axis=None))) >= 0)


def test_log_densities_far_below_underflow():
    d = from_log_density(lambda x: -x * x / 2, (100, 101), False)
    assert d.mean() == pytest.approx(stats.truncnorm(100, 101).mean(), abs=1e-9)
    assert d.log_total == pytest.approx(special.log_ndtr(-100) + math.log(2 * math.pi) / 2)
    assert_inverts(from_log_density(stats.norm(1e9).logpdf, LINE, False)._sampler, stats.norm(1e9))


def test_counts_beyond_the_doubles_keep_their_low_bits():
    d = from_log_density(lambda k: -0.5 * ((k - 1e18) / 1e9) ** 2, HALF_LINE, True, 1e18)
    drawn = d.sample(4000, rng=seeded("low bits"))
    assert stats.binomtest(int(np.sum(drawn % 2)), 4000).pvalue > 1e-6
    assert stats.kstest((drawn - 10**18) / 1e9, "norm").pvalue > 1e-6


GAMMA = stats.gamma(2.5)


@pytest.mark.parametrize(
    ("make", "law"),
    [
        (lambda: rvc.from_pdf(lambda x: x**1.5 * np.exp(-x), HALF_LINE), GAMMA),
        (lambda: rvc.from_cdf(lambda x: GAMMA.cdf(x), HALF_LINE, sf=GAMMA.sf), GAMMA),
        (lambda: rvc.from_ppf(lambda u: GAMMA.ppf(u), isf=GAMMA.isf), GAMMA),
        (lambda: rvc.from_pmf(lambda k: stats.poisson.pmf(k, 4), HALF_LINE), stats.poisson(4)),
        (lambda: rvc.from_pmf(lambda k: 0.99999**k, (1, INF)), stats.geom(1 - 0.99999)),
        (lambda: rvc.from_scipy(GAMMA), GAMMA),
    ],
)
def test_the_whole_interface_before_and_after_pickling(make, law):
    d = make()
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(d))))
    np.testing.assert_array_equal(copy.sample(1000, rng=1), d.sample(1000, rng=1))
    u = np.array([1e-12, 1e-3, 0.3, 0.5, 0.9])
    x = np.concatenate([[-1.0], law.ppf(u), law.isf(u)])
    density = "pmf" if hasattr(law, "pmf") else "pdf"
    for each in (d, copy):
        for name, points in ((density, x), ("cdf", x), ("sf", x), ("ppf", u), ("isf", u)):
            expected = getattr(law, name)(points)
            np.testing.assert_allclose(
                getattr(each, name)(points), expected, rtol=2e-6, err_msg=name
            )
        assert (each.mean(), each.var()) == pytest.approx(law.stats(), rel=1e-9)
        assert each.support() == (each.ppf(0), each.ppf(1)) == law.support()
        assert (each.cdf(INF), each.sf(INF), each.cdf(-INF), each.sf(-INF)) == (1, 0, 0, 1)
        assert "from_" in repr(each)


def test_moments_that_diverge():
    def student(df):
        return rvc.from_pdf(lambda x: (1 + x * x / df) ** (-(df + 1) / 2), LINE)

    assert math.isnan(student(1).mean())
    assert (student(2).mean(), student(2).var()) == pytest.approx((0, INF), abs=1e-7)
    assert student(2.5).var() == pytest.approx(5, rel=1e-6)
    assert rvc.from_ppf(lambda u: 1 / (1 - u)).mean() == INF
    assert rvc.from_pmf(lambda k: k**-2.0, (1, INF)).mean() == INF
    assert rvc.from_pmf(lambda k: k**-3.0, (1, INF)).mean() == pytest.approx(stats.zipf.mean(3))


def lognormal(sigma):
    return rvc.from_pdf(lambda x: np.exp(-0.5 * (np.log(x) / sigma) ** 2) / x, HALF_LINE)


@pytest.mark.parametrize(
    ("make", "moments"),
    [
        (lambda: lognormal(4), stats.lognorm(4).stats()),
        (lambda: lognormal(10), (math.exp(50), math.exp(200))),
        (lambda: rvc.from_pdf(lambda x: x**-3.01, (1, INF)), stats.pareto(2.01).stats()),
        (lambda: rvc.from_pmf(lambda k: k**-3.01, (1, INF)), stats.zipf(3.01).stats()),
        (lambda: rvc.from_pdf(lambda x: x**-2.5, (1, 1e40)), (3, 3e20)),
        (lambda: rvc.from_pdf(lambda x: x**-2.5 * (x < 1e12), (1, INF)), (3 - 3e-6, 3e6 - 12)),
        (lambda: rvc.from_pdf(lambda x: x**9 / (1 + x) ** 12, HALF_LINE), (10, INF)),  # overflows
        (
            lambda: rvc.from_pdf(lambda x: bell(0, 1)(x) + 1e-15 * bell(1e17, 1e15)(x), LINE),
            (100, 1.0001e19),
        ),
    ],
)
def test_moments_that_lie_beyond_every_draw(make, moments):
    d = make()
    assert (d.mean(), d.var()) == pytest.approx(moments, rel=1e-9)


@pytest.mark.parametrize(
    "make", [lambda: lognormal(16), lambda: rvc.from_ppf(stats.lognorm(3).ppf)]
)
def test_says_when_a_moment_is_out_of_reach(make):
    d = make()
    with pytest.warns(RuntimeWarning, match="continued as a power law"):
        d.var()


def test_the_variance_of_a_count_that_polynomials_hold():
    d = rvc.from_pmf(lambda k: np.exp(-0.5 * (k / 2000) ** 2), LINE)
    assert d.var() == pytest.approx(2000**2, abs=0.01)


def test_a_support_at_the_end_of_the_doubles():
    d = rvc.from_pdf(lambda x: np.exp((1e308 - x) / 1e305), (1e308, INF))
    assert_accurate(d, stats.expon(1e308, 1e305))


def test_a_stored_table_keeps_its_meaning():
    """Format 1: 2 + s on the octave of u from 1/4 to 1/2, with an atom on each side."""
    stored = {
        "text": "from_ppf(...)",
        "support": (1.0, 5.0),
        "starts": (np.array([1, 63, 64], "<i8") << 52).tobytes(),
        "rows": np.pad(np.array([[1, 0], [2, 1], [5, 0]], "<f8"), ((0, 0), (0, 6))).tobytes(),
        "origin": None,
        "u_error": 0.0,
        "atoms": True,
        "moments": (3.375, 2.9427),
    }
    drawn = restore(1, stored)._sampler.from_words([0, 3 * 2**61, LARGEST_WORD])
    assert drawn.tolist() == [1, 2.5, 5]
    with pytest.raises(ValueError, match="upgrade"):
        restore(2, stored)
    with pytest.raises(ValueError, match="damaged"):
        restore(1, stored | {"rows": b""})


def test_a_circular_law_is_taken_over_one_turn():
    d = rvc.from_scipy(stats.vonmises(2.0, 1.0))
    assert d.support() == (1 - math.pi, 1 + math.pi)
    assert d.cdf(1.5) == pytest.approx(stats.vonmises.cdf(1.5, 2.0, 1.0), abs=1e-10)


def test_truncation_and_sums_see_the_atoms_of_a_cdf():
    d = rvc.from_cdf(lambda x: 0.25 + 0.75 * x, (0, 1))
    assert d.truncate(high=0.5).mean() == pytest.approx(0.375 * 0.25 / 0.625)
    assert (d + rvc.Discrete([1, 1])).cdf(1) == pytest.approx(0.625)


def test_scipy_values_become_a_table():
    d = rvc.from_scipy(stats.rv_discrete(values=([0.5, 2.0], [0.25, 0.75]))(loc=1))
    assert d == rvc.Discrete([0.25, 0.75], [1.5, 3.0])


@pytest.mark.parametrize(
    ("pdf", "support"),
    [
        (lambda x: np.exp(-x * x).astype(np.float32), LINE),
        (lambda x: x**-1.01, (1, INF)),
        (lambda x: (1 + x * x) ** -0.5, LINE),
    ],
)
def test_says_when_it_misses_the_aim(pdf, support):
    with pytest.warns(RuntimeWarning, match="u-error"):
        assert rvc.from_pdf(pdf, support).u_error > 1e-10


def broken(x):
    if x > 0.5:
        raise KeyError("no entry")
    return 1.0


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rvc.from_pdf(broken, (0, 1)), r"pdf\([01]\.\d*\) raised KeyError"),
        (lambda: rvc.from_pdf(lambda x: x, (-1, 1)), r"pdf\(-.*>= 0, got -"),
        (lambda: rvc.from_pdf(np.sqrt, (-1, 1)), r"pdf\(-.*got nan"),
        (
            lambda: rvc.from_pdf(lambda x: np.where(x > 3, np.nan, np.exp(-x)), HALF_LINE),
            r"pdf\(3\..*nan",
        ),
        (lambda: rvc.from_pdf(lambda x: np.nan, LINE), r"pdf\(.*nan"),
        (lambda: rvc.from_pdf(lambda x: INF, (0, 1)), r"pdf\(.*inf"),
        (lambda: rvc.from_pdf(lambda x: None, (0, 1)), "real number"),
        (lambda: rvc.from_pdf(lambda x: 1j * x, (0, 1)), "real number"),
        (lambda: rvc.from_pdf(lambda x: 0 * x, LINE), "0 at every point"),
        (lambda: rvc.from_pdf(lambda x: 1 / x, (0, 1)), "diverges towards 0"),
        (lambda: rvc.from_pdf(lambda x: 1 / (1 - x) ** 2, (0, 1)), "diverges towards 1"),
        (lambda: rvc.from_pdf(lambda x: 1 / x, (1, INF)), "diverges towards inf"),
        (lambda: rvc.from_pdf(lambda x: x**-1.001, (1, INF)), "failed, with a u-error"),
        (lambda: rvc.from_pdf(np.ones_like, LINE), "diverges"),
        (lambda: rvc.from_pdf(np.exp, (1, 1)), "low < high"),
        (lambda: rvc.from_pdf(np.exp, (0, np.nan)), r"support\[1\]"),
        (lambda: rvc.from_pdf(np.exp, (0, 1), points=[2]), r"points\[0\]"),
        (lambda: rvc.from_pdf(np.exp, (0, 1), method="pinv"), "'inversion'"),
        (lambda: rvc.from_pmf(lambda k: 1 / k, (1, INF)), "diverges"),
        (lambda: rvc.from_pmf(lambda k: 1 / k, (0, 5)), r"pmf\(0\)"),
        (lambda: rvc.from_pmf(lambda k: 3 - k, (0, 4)), r"pmf\(4\)"),
        (lambda: rvc.from_pmf(lambda k: np.where(k == 4, np.nan, k < 3), (0, 5)), r"pmf\(4\)"),
        (lambda: rvc.from_pmf(np.sqrt, (2**60, 2**60 + 3)), "shift the law"),
        (lambda: rvc.from_pmf(np.exp, (0.5, 3)), "integers"),
        (lambda: rvc.from_cdf(lambda x: x, (0, 0.5)), r"cdf\(0.5\) must be 1"),
        (lambda: rvc.from_cdf(lambda x: 2 * x, (0, 1)), r"cdf\(1.0\) must be in \[0, 1\]"),
        (lambda: rvc.from_cdf(lambda x: x + np.sin(2 * np.pi * x) / 4, (0, 1)), "at least cdf"),
        (lambda: rvc.from_cdf(lambda x: x, (0, 1), sf=lambda x: 1 - x * x), r"sf\(.*1 - cdf"),
        (lambda: rvc.from_ppf(lambda u: -np.log(u)), "must not fall"),
        (lambda: rvc.from_ppf(lambda u: np.sqrt(u - 0.5)), r"ppf\(.*nan"),
        (lambda: rvc.from_scipy(stats.gamma(-1)), "valid parameters"),
        (lambda: rvc.from_scipy(stats.norm([0, 1])), "scalar parameters"),
        (lambda: rvc.from_scipy(stats.poisson(3, loc=0.5)), "whole loc"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    "make",
    [
        lambda: rvc.from_pdf(3, (0, 1)),
        lambda: rvc.from_pdf(np.exp, 1),
        lambda: rvc.from_scipy(stats.gamma),
        lambda: rvc.from_scipy(stats.multivariate_normal([0, 0])),
    ],
)
def test_wrong_types(make):
    with pytest.raises(TypeError, match="must be"):
        make()
