"""The named laws in mpmath, under rvc's class names and parameters.

Each gives `density(x)` and `tails(x)`, which is (cdf, sf). Call them within `mp.workdps`.
"""

from collections.abc import Callable
from typing import NamedTuple

import mpmath as mp
import numpy as np


class Exact(NamedTuple):
    density: Callable
    tails: Callable


def exact(distribution):
    return LAWS[type(distribution).__name__](*map(mp.mpf, distribution.params.values()))


def _placed(law, loc, scale):
    return Exact(
        lambda x: law.density((x - loc) / scale) / scale, lambda x: law.tails((x - loc) / scale)
    )


def _symmetric(density, cdf):
    standard = Exact(density, lambda x: (cdf(x), cdf(-x)))
    return lambda loc, scale: _placed(standard, loc, scale)


def _from_hazard(hazard, rate):
    return Exact(
        lambda x: rate(x) * mp.exp(-hazard(x)),
        lambda x: (-mp.expm1(-hazard(x)), mp.exp(-hazard(x))),
    )


def _through(law, straighten, slope):
    return Exact(
        lambda x: law.density(straighten(x)) * slope(x), lambda x: law.tails(straighten(x))
    )


def _integrated(density, x, mean, sd):
    """Both tails of a nearly normal law, for which mpmath's series would take too long."""
    step = (sd if x > mean else -sd) / max(1, abs(x - mean) / sd / 4)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    beyond = abs(step) * mp.fsum(
        6 * w * density(x + 6 * step * (1 + t))
        for t, w in zip(nodes.tolist(), weights.tolist(), strict=True)
    )
    return (1 - beyond, beyond) if x > mean else (beyond, 1 - beyond)


def gamma(shape, scale=1):
    constant = mp.loggamma(shape)

    def density(x):
        return mp.exp((shape - 1) * mp.log(x) - x - constant)

    def tails(x):
        if shape > 2000:
            return _integrated(density, x, shape, mp.sqrt(shape))
        return mp.gammainc(shape, 0, x, True), mp.gammainc(shape, x, mp.inf, True)

    return _placed(Exact(density, tails), 0, scale)


def _beta_density(a, b, x, y):
    return x ** (a - 1) * y ** (b - 1) / mp.beta(a, b)


def _beta_tails(a, b, x, y):
    if min(a, b) > 2000:
        sd = mp.sqrt(a * b / (a + b) ** 3)
        return _integrated(lambda t: _beta_density(a, b, t, 1 - t), x, a / (a + b), sd)
    if x * (b + 1) > y * (a + 1):
        return _beta_tails(b, a, y, x)[::-1]
    # DLMF 8.17.22, which converges quickly on this side of the mean.
    fraction = mp.mpf(1)
    for m in range(150, -1, -1):
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        fraction = 1 + odd / (1 + even / fraction)
    below = _beta_density(a, b, x, y) * x * y / a / fraction
    return below, 1 - below


def beta(a, b, low, high):
    def shares(x):
        return a, b, (x - low) / (high - low), (high - x) / (high - low)

    return Exact(
        lambda x: _beta_density(*shares(x)) / (high - low), lambda x: _beta_tails(*shares(x))
    )


def pert(low, mode, high):
    return beta(
        1 + 4 * (mode - low) / (high - low), 1 + 4 * (high - mode) / (high - low), low, high
    )


def triangular(low, mode, high):
    def density(x):
        height = (
            (x - low) / (mode - low) if x < mode or mode == high else (high - x) / (high - mode)
        )
        return 2 * height / (high - low)

    def tails(x):
        with mp.workdps(700):
            below = density(x) * (x - low) / 2 if x < mode else 1 - density(x) * (high - x) / 2
            return below, 1 - below

    return Exact(density, tails)


def pearson_v(shape, scale):
    law = gamma(shape)
    return Exact(
        lambda x: law.density(scale / x) * scale / x**2, lambda x: law.tails(scale / x)[::-1]
    )


def pearson_vi(a, b, scale):
    standard = Exact(
        lambda x: _beta_density(a, b, x / (1 + x), 1 / (1 + x)) / (1 + x) ** 2,
        lambda x: _beta_tails(a, b, x / (1 + x), 1 / (1 + x)),
    )
    return _placed(standard, 0, scale)


def student_t(df):
    def tails(x):
        beyond = _beta_tails(df / 2, mp.mpf(0.5), df / (df + x * x), x * x / (df + x * x))[0] / 2
        return (beyond, 1 - beyond) if x < 0 else (1 - beyond, beyond)

    return Exact(
        lambda x: (1 + x * x / df) ** (-(df + 1) / 2) / (mp.sqrt(df) * mp.beta(df / 2, 0.5)),
        lambda x: tails(x) if x else (0.5, 0.5),
    )


def gumbel(loc, scale):
    smallest = _from_hazard(mp.exp, mp.exp)
    standard = Exact(lambda x: smallest.density(-x), lambda x: smallest.tails(-x)[::-1])
    return _placed(standard, loc, scale)


def weibull(shape, scale, loc):
    return _placed(_from_hazard(lambda x: x**shape, lambda x: shape * x ** (shape - 1)), loc, scale)


def johnson_sb(a, b, loc, scale):
    high = loc + scale
    return _through(
        normal(-a / b, 1 / b),
        lambda x: mp.log((x - loc) / (high - x)),
        lambda x: scale / ((x - loc) * (high - x)),
    )


def johnson_su(a, b, loc, scale):
    law = _through(normal(-a / b, 1 / b), mp.asinh, lambda x: 1 / mp.hypot(1, x))
    return _placed(law, loc, scale)


def poisson(mean):
    return Exact(lambda k: gamma(k + 1).density(mean), lambda k: gamma(k + 1).tails(mean)[::-1])


def binomial(n, p):
    return Exact(
        lambda k: mp.binomial(n, k) * p**k * mp.exp((n - k) * mp.log1p(-p)),
        lambda k: _beta_tails(k + 1, n - k, p, 1 - p)[::-1] if k < n else (1, 0),
    )


def negative_binomial(r, p):
    return Exact(
        lambda k: mp.rf(r, k) / mp.factorial(k) * p**r * (1 - p) ** k,
        lambda k: _beta_tails(r, k + 1, p, 1 - p),
    )


def geometric(p, start):
    return _from_hazard(lambda k: -(k - start + 1) * mp.log1p(-p), lambda k: p / (1 - p))


def hypergeometric(good, bad, draws):
    mean = good * draws / (good + bad)

    def density(k):
        return mp.binomial(good, k) * mp.binomial(bad, draws - k) / mp.binomial(good + bad, draws)

    def tails(k):
        """Outward from k, by the ratios of the terms, which doubles hold well enough."""
        upward = k >= mean
        first = k + 1 if upward else k
        room = min(good, draws) - first if upward else first - max(draws - bad, 0)
        j = np.arange(int(min(room, 8 * mp.sqrt(mean) + 100)))
        cells = [float(c) for c in (good - first, draws - first, first, bad - draws + first)]
        a, b, c, d = cells if upward else cells[::-1]
        ratios = (a - j) * (b - j) / ((c + j + 1) * (d + j + 1))
        beyond = density(first) * (1 + np.cumprod(ratios).sum())
        return (1 - beyond, beyond) if upward else (beyond, 1 - beyond)

    return Exact(density, tails)


def _with_upper_tail(density, sf):
    return Exact(density, lambda k: (1 - (beyond := sf(k)), beyond))


def log_series(p):
    def sf(k):
        """The sum of p**j / j from k + 1 is the integral of t**k / (1 - t) up to p."""
        s = np.exp(np.arange(-70, 5, 0.1))  # t = p exp(-s / k); the trapezoid rule in log s
        area = 0.1 * np.sum(s * np.exp(-s) / np.expm1(float(-mp.log(p)) + s / float(k)))
        return area * p**k / k / -mp.log1p(-p)

    return _with_upper_tail(lambda k: p**k / k / -mp.log1p(-p), sf)


def zipf(a):
    def beyond(k):
        """Sixty terms, and the Euler-Maclaurin formula: mpmath's zeta has an absolute error."""
        n = k + 61
        corrections = mp.fsum(
            mp.bernoulli(j) / mp.factorial(j) * mp.rf(a, j - 1) / n ** (j - 1) for j in (2, 4, 6, 8)
        )
        head = mp.fsum((k + j) ** -a for j in range(1, 61))
        return head + n**-a * (n / (a - 1) + 0.5 + corrections)

    lost = beyond(mp.mpf(2**63 - 1)) if a < 2 else 0
    total = mp.zeta(a) - lost
    return _with_upper_tail(lambda k: k**-a / total, lambda k: (beyond(k) - lost) / total)


normal = _symmetric(mp.npdf, mp.ncdf)
logistic = _symmetric(lambda x: 1 / (2 * mp.cosh(x / 2)) ** 2, lambda x: 1 / (1 + mp.exp(-x)))

LAWS = {
    "Uniform": lambda low, high: beta(mp.mpf(1), mp.mpf(1), low, high),
    "Exponential": lambda mean: weibull(1, mean, 0),
    "Normal": normal,
    "LogNormal": lambda mu, sigma: _through(normal(mu, sigma), mp.log, lambda x: 1 / x),
    "Gamma": gamma,
    "Erlang": lambda k, mean: gamma(k, mean / k),
    "ChiSquare": lambda df: gamma(df / 2, 2),
    "Beta": beta,
    "Pert": pert,
    "Triangular": triangular,
    "Weibull": weibull,
    "Gumbel": gumbel,
    "Cauchy": _symmetric(lambda x: 1 / (mp.pi * (1 + x * x)), lambda x: mp.atan2(1, -x) / mp.pi),
    "Laplace": _symmetric(
        lambda x: mp.exp(-abs(x)) / 2, lambda x: mp.exp(x) / 2 if x < 0 else 1 - mp.exp(-x) / 2
    ),
    "Logistic": logistic,
    "StudentT": student_t,
    "Pareto": lambda shape, low: _from_hazard(
        lambda x: shape * mp.log(x / low), lambda x: shape / x
    ),
    "LogLogistic": lambda shape, scale: _through(
        logistic(mp.log(scale), 1 / shape), mp.log, lambda x: 1 / x
    ),
    "PearsonV": pearson_v,
    "PearsonVI": pearson_vi,
    "JohnsonSB": johnson_sb,
    "JohnsonSU": johnson_su,
    "Bernoulli": lambda p: binomial(mp.mpf(1), p),
    "DiscreteUniform": lambda low, high: _with_upper_tail(
        lambda k: 1 / (high - low + 1), lambda k: (high - k) / (high - low + 1)
    ),
    "Binomial": binomial,
    "Poisson": poisson,
    "Geometric": geometric,
    "NegativeBinomial": negative_binomial,
    "Hypergeometric": hypergeometric,
    "LogSeries": log_series,
    "Zipf": zipf,
}
