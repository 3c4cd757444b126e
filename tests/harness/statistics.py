"""Tests of fit and of independence, with one budget for false alarms."""

import zlib

import numpy as np
from scipy import stats

import rvc

# The suite makes fewer than 10,000 statistical checks. At this level the chance that any of them
# fails for a correct library, on seeds that nobody chose, is under 1%.
LEVEL = 1e-6
LEAST_EXPECTED = 25


def seeded(name):
    """The seed follows from the test's name, so nobody picks it."""
    return rvc.default_rng(zlib.crc32(name.encode()))


def _from_order(keys):
    """The doubles whose ranks among all doubles are these integers."""
    return np.copysign(np.abs(keys).view(np.float64), keys)


def _least_where(holds, count, discrete):
    """Bisects `count` rising conditions at once, over the integers or over all doubles."""
    reach = 2**63 - 1 if discrete else 0x7FEFFFFFFFFFFFFF
    low, high = np.full(count, -reach), np.full(count, reach)
    point = (lambda keys: keys) if discrete else _from_order
    for _ in range(64):
        middle = (low >> 1) + (high >> 1) + (low & high & 1)
        found = holds(point(middle))
        low, high = np.where(found, low, middle), np.where(found, middle, high)
    return point(high)


class Bins:
    """Cells of about equal chance in the body, and of halving chance far into both tails."""

    def __init__(self, law, draws, body=100):
        halvings = 2.0 ** -np.arange(7, max(np.log2(draws / LEAST_EXPECTED) - 1, 7))
        farthest = min(1.01 * LEAST_EXPECTED / draws, 0.5)
        levels = np.concatenate([np.arange(1, body // 2 + 1) / body, halvings, [farthest]])
        discrete = hasattr(law, "pmf")
        with np.errstate(all="ignore"):
            if getattr(law, "quick_quantiles", False):
                edges = np.concatenate([law.ppf(levels), law.isf(levels)])
            else:
                first, last = law.support()
                edges = np.concatenate(
                    [
                        _least_where(
                            lambda x: (
                                (x >= last)
                                | (law.cdf(np.clip(x, first, last)) >= levels) & (x >= first)
                            ),
                            len(levels),
                            discrete,
                        ),
                        _least_where(
                            lambda x: (
                                (x >= last)
                                | (law.sf(np.clip(x, first, last)) <= levels) & (x >= first)
                            ),
                            len(levels),
                            discrete,
                        ),
                    ]
                )
                if discrete:
                    edges = np.concatenate([edges, edges - 1])
                else:
                    # Values within rounding of an end of the support cannot be told from it.
                    ends = [end for end in (first, last) if np.isfinite(end)]
                    for end in [*ends, 0.0]:
                        edges = edges[np.abs(edges - end) > max(1e-10 * abs(end), 1e-290)]
                    edges = edges[np.abs(edges) < 1e290]
            edges = np.unique(edges)
            below, above = law.cdf(edges), law.sf(edges)
        self.edges, self.chances = self._merged(edges, below, above, LEAST_EXPECTED / draws)

    @staticmethod
    def _merged(edges, below, above, least):
        kept, chances, before, after = [], [], 0.0, 1.0
        for edge, left, right in zip(edges, below, above, strict=True):
            chance = left - before if left < 0.5 else after - right
            if chance >= least and right >= least:
                kept.append(edge)
                chances.append(chance)
                before, after = left, right
        return np.array(kept, edges.dtype), np.array([*chances, after])

    def count(self, values):
        ends = np.searchsorted(np.sort(values, axis=None), self.edges, side="right")
        return np.diff(ends, prepend=0, append=np.size(values))

    def p_value(self, counts):
        """The least of three, corrected: for errors spread wide, in one cell, and in the cdf."""
        assert len(self.chances) > 1, "the law has too little spread for a test of fit"
        n = counts.sum()
        expected = n * self.chances
        overall = stats.chi2.sf(np.sum((counts - expected) ** 2 / expected), len(counts) - 1)
        cells = _two_sided(counts, n, self.chances)
        sums = _two_sided(np.cumsum(counts)[:-1], n, np.cumsum(self.chances)[:-1])
        return min(3 * min(overall, cells, sums), 1.0)


def _two_sided(counts, n, chances):
    tails = np.minimum(stats.binom.cdf(counts, n, chances), stats.binom.sf(counts - 1, n, chances))
    return 2 * len(counts) * tails.min()


def fit_p_value(values, law):
    bins = Bins(law, np.size(values))
    return bins.p_value(bins.count(values))


def assert_fits(values, law):
    first, last = law.support()
    assert not np.isnan(values).any()
    assert first <= np.min(values) and np.max(values) <= last
    assert fit_p_value(values, law) > LEVEL


def assert_frequencies(counts, chances):
    """For outcomes that are already counted, each with a fair expected count or none."""
    counts, chances = np.ravel(counts), np.ravel(chances)
    assert not counts[chances == 0].any()
    counts, chances = counts[chances > 0], chances[chances > 0]
    assert stats.chisquare(counts, counts.sum() * chances / chances.sum()).pvalue > LEVEL


def assert_mean(values, expected):
    """Within the sampling error that the values themselves show."""
    error = np.std(values) / np.sqrt(np.size(values))
    assert abs(np.mean(values) - expected) <= stats.norm.isf(LEVEL / 2) * error


def independence_p_value(first, second, cells=8):
    """A contingency test on quantile classes, and a test of their correlation."""
    rows, columns = (_classes(np.ravel(values), cells) for values in (first, second))
    table = np.bincount(rows * cells + columns, minlength=cells * cells).reshape(cells, cells)
    table = table[table.sum(1) > 0][:, table.sum(0) > 0]
    if min(table.shape) < 2:
        return 1.0
    linear = 2 * stats.norm.sf(abs(np.corrcoef(rows, columns)[0, 1]) * np.sqrt(len(rows)))
    return min(2 * min(stats.chi2_contingency(table).pvalue, linear), 1.0)


def _classes(values, cells):
    head = np.sort(values[:20_000])
    edges = np.unique(head[len(head) * np.arange(1, cells) // cells])
    # A class that is too rare would spoil the chi-square approximation.
    return np.searchsorted(edges[edges < head[-len(head) // 20]], values, side="left")


def assert_independent(first, second):
    assert independence_p_value(first, second) > LEVEL
