"""Independent references for laws where SciPy's own are missing, slow or inaccurate."""

import mpmath as mp
import numpy as np
from scipy import special, stats


class Reference:
    """A law given by its distribution and survival functions."""

    def __init__(self, cdf, sf=None, support=(-np.inf, np.inf), discrete=False):
        self.cdf, self.sf = cdf, sf or (lambda x: 1 - cdf(x))
        self.support = lambda: support
        if discrete:
            self.pmf = lambda k: self.cdf(k) - self.cdf(k - 1)


def tabulated(values, chances):
    """A discrete law on sorted values."""
    values, chances = np.asarray(values), np.asarray(chances) / np.sum(chances)
    below = np.concatenate([[0], np.cumsum(chances)])
    above = np.concatenate([np.cumsum(chances[::-1])[::-1], [0]])
    possible = values[chances > 0]
    return Reference(
        lambda k: below[np.searchsorted(values, k, side="right")],
        lambda k: above[np.searchsorted(values, k, side="right")],
        (possible[0], possible[-1]),
        discrete=True,
    )


def summed(law, first, last):
    """A SciPy law whose own cdf is slow, from its pmf on a range that holds all its mass."""
    values = np.arange(first, last + 1)
    return tabulated(values, law.pmf(values))


def huge_count(mean, variance, last=2**63 - 1):
    """A count so spread out that the normal law is within 1e-7 of it."""
    assert variance > 1e13

    def score(k):
        return ((np.maximum(k, 0).astype(np.int64) - int(mean)) + 0.5) / np.sqrt(float(variance))

    last = min(last, int(mean + 20 * variance**0.5))
    return Reference(
        lambda k: special.ndtr(score(k)), lambda k: special.ndtr(-score(k)), (0, last), True
    )


def geometric(p):
    def sf(k):
        return np.exp(np.maximum(k, 0) * np.log1p(-p))

    return Reference(lambda k: 1 - sf(k), sf, (1, 2**63 - 1), True)


def zipf(a):
    """Conditioned on fitting an int64."""
    with mp.workdps(40):
        lost = mp.zeta(a, 2**63)
        total = mp.zeta(a) - lost

    def one_sf(k):
        if a > 1.001:
            return (special.zeta(a, k + 1.0) - float(lost)) / float(total)
        with mp.workdps(40):  # both zetas are near 1 / (a - 1)
            head = mp.fsum(mp.mpf(j) ** -a for j in range(int(k) + 1, 30))
            start = mp.mpf(max(int(k) + 1, 30))
            tail = start ** (1 - mp.mpf(a)) / (mp.mpf(a) - 1) + start**-a / 2
            return float((head + tail + a * start ** (-a - 1) / 12 - lost) / total)

    sf = np.vectorize(lambda k: one_sf(max(k, 0)), otypes=[float])
    return Reference(lambda k: 1 - sf(k), sf, (1, 2**63 - 1), True)


def logseries(p):
    """Summed for the first million counts, and by the exponential integral beyond."""
    counts = np.arange(1, 10**6)
    rate, total = -np.log(p), -np.log1p(-p)
    beyond = special.exp1(rate * (10**6 - 0.5))
    tails = np.append(np.cumsum((np.exp(-rate * counts) / counts)[::-1])[::-1], 0) + beyond

    def sf(k):
        k = np.maximum(k, 0).astype(np.int64)
        near = tails[np.minimum(k, 10**6 - 1)]
        return np.where(k < 10**6, near, special.exp1(rate * (k + 0.5))) / total

    return Reference(lambda k: 1 - sf(k), sf, (1, 2**63 - 1), True)


def vonmises(mu, kappa):
    """By quadrature of the density on [-pi, pi], since SciPy approximates a large kappa."""
    reach = min(np.pi, 12 / np.sqrt(kappa + 1e-300))
    ends = (-np.pi, np.pi) if reach == np.pi else (mu - reach, mu + reach)
    grid = np.linspace(*ends, 400_001)
    mass = np.exp(-2 * kappa * np.sin(((grid[1:] + grid[:-1]) / 2 - mu) / 2) ** 2)
    below = np.concatenate([[0], np.cumsum(mass)]) / mass.sum()
    return Reference(lambda x: np.interp(x, grid, below), support=(-np.pi, np.pi))


def wald(mean, scale):
    return stats.invgauss(mean / scale, scale=scale)
