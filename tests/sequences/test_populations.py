"""rvc.subset and rvc.bernoulli_indices."""

import itertools

import numpy as np
import pytest
from harness.pinned import assert_pinned
from harness.scripted import LARGEST_WORD, scripted
from harness.statistics import assert_fits, assert_frequencies, assert_independent, seeded
from scipy import stats

import rvc


def modelled(next_word, n, k):
    moved, members = {}, []
    for i in range(k):
        fraction = next_word() << 64 | (next_word() if n > 2**32 else 0)
        j = i + (fraction * (n - i) >> 128)
        members.append(moved.get(j, j))
        moved[j] = moved.get(i, i)
    return members


@pytest.mark.parametrize(
    ("n", "k"),
    [(0, 0), (1, 1), (9, 9), (4205, 600), (4206, 600), (30, 2), (10**18, 9000), (2**63, 5)]
    + [(2**32 + offset, 300) for offset in (-1, 0, 1)],
)
def test_subsets_are_partial_shuffles(n, k):
    ours, twin = seeded("partial"), seeded("partial")
    rows = rvc.subset(n, k, rng=ours, size=3)
    assert rows.tolist() == [modelled(twin.bit_generator.random_raw, n, k) for _ in range(3)]
    assert ours.position == twin.position
    ascending = rvc.subset(n, k, rng=seeded("partial"), sorted=True, size=(3, 1))
    np.testing.assert_array_equal(ascending[:, 0], np.sort(rows))


@pytest.mark.parametrize("n", [300, 10**6, 10**18])
@pytest.mark.parametrize("word", [0, 2**63, LARGEST_WORD])
def test_repeated_words_give_distinct_members(n, word):
    members = rvc.subset(n, 150, rng=scripted([word] * 300))
    assert members.tolist() == modelled(lambda: word, n, 150)
    assert len(set(members)) == 150


def ordered_chances(weights, k):
    chances = np.zeros((len(weights),) * k)
    for order in itertools.permutations(range(len(weights)), k):
        left, chance = list(weights), 1.0
        for member in order:
            chance *= left[member] / sum(left)
            left[member] = 0
        chances[order] = chance
    return chances


def tally(rows, n):
    return np.bincount(np.ravel_multi_index(rows.T, (n,) * rows.shape[1]), None, n ** rows.shape[1])


@pytest.mark.parametrize(("n", "k"), [(5, 3), (24, 2)])
def test_ordered_samples_are_equally_likely(n, k):
    rows = rvc.subset(n, k, rng=seeded("equal"), size=100_000)
    assert_frequencies(tally(rows, n), ordered_chances([1] * n, k))


def test_selection_sampling():
    rng = seeded("selection")
    rows = rvc.subset(7, 3, rng=rng, sorted=True, size=50_000, method="selection")
    i, j, k = np.indices((7, 7, 7))
    assert_frequencies(tally(rows, 7), 1.0 * ((i < j) & (j < k)))
    assert rng.position == 7 * 50_000


@pytest.mark.parametrize("scale", [1, 5e-324, 3e307])
@pytest.mark.parametrize(("weights", "k"), [([0, 1, 5, 2, 0, 3], 3), ([1, 2, 0, 3] * 9, 2)])
def test_weighted_draws_follow_what_is_left(scale, weights, k):
    n, scaled, rng = len(weights), np.multiply(weights, scale), seeded("weighted")
    rows = rvc.subset(n, k, rng=rng, weights=scaled, size=150_000)
    assert_frequencies(tally(rows, n), ordered_chances(weights, k))
    assert rng.position == rows.size
    twin = seeded("weighted")
    singles = [rvc.subset(n, k, rng=twin, weights=scaled) for _ in range(50)]
    np.testing.assert_array_equal(singles, rows[:50])


def test_tiny_weights_keep_their_odds_after_huge_ones():
    weights = [1e-320, 1.5e308, 3e-320, 1.5e308]
    rows = rvc.subset(4, 4, rng=seeded("tiny"), weights=weights, size=20_000)
    assert_frequencies(np.bincount(rows[:, 0], None, 4), np.array([0, 1, 0, 1]))
    assert_frequencies(np.bincount(rows[:, 2], None, 4), np.array([1, 0, 3, 0]))


@pytest.mark.parametrize(("p", "n"), [(0.9, 10**5), (0.01, 10**7), (1e-13, 10**18)])
def test_gaps_between_successes_are_geometric(p, n):
    rng = seeded("gaps")
    gaps = np.diff(rvc.bernoulli_indices(p, n, rng=rng), prepend=-1)
    assert rng.position == 2 and gaps.sum() <= n
    assert abs(len(gaps) - n * p) < 5 * np.sqrt(n * p * (1 - p))
    assert_fits(gaps, stats.geom(p))


def test_unequal_trials_are_independent():
    p, rounds = np.array([0.5, 0, 0.02, 1, 0.9, 0.3]), 100_000
    hits = np.zeros((rounds, 6), int)
    hits.flat[rvc.bernoulli_indices(np.tile(p, rounds), rng=seeded("unequal"))] = 1
    patterns = np.indices((2,) * 6).reshape(6, -1).T
    assert_frequencies(tally(hits, 2), np.where(patterns, p, 1 - p).prod(1))
    assert_independent(hits[:-1, 5] + hits[:-1, 4], hits[1:, 0] + hits[1:, 5])


def test_the_count_has_its_whole_tail():
    rng = seeded("count")
    counts = [len(rvc.bernoulli_indices(0.03, 100, rng=rng)) for _ in range(10_000)]
    assert_fits(np.array(counts), stats.binom(100, 0.03))


@pytest.mark.parametrize(("p", "n"), [(0, 9), (1, 9), (0.5, 0), (0.5, 1), (0.2, 5000)])
def test_an_array_that_repeats_p_agrees(p, n):
    found = rvc.bernoulli_indices(p, n, rng=seeded("repeat"))
    np.testing.assert_array_equal(rvc.bernoulli_indices([p] * n, rng=seeded("repeat")), found)
    assert found.dtype == np.int64 and (p not in (0, 1) or len(found) == p * n)


@pytest.mark.parametrize(
    ("function", "arguments", "options", "message"),
    [
        (rvc.subset, (3, 4), {}, "k must be an integer from 0 to 3"),
        (rvc.subset, (-1, 0), {}, "n must"),
        (rvc.subset, (4, 3), {"weights": [0, 10, 3, 0]}, "positive"),
        (rvc.subset, (2, 1), {"weights": [1, np.nan]}, r"weights\[1\]"),
        (rvc.subset, (3, 1), {"weights": [1, 2]}, "3 entries"),
        (rvc.subset, (3, 1), {"method": "floyd"}, "selection"),
        (rvc.subset, (3, 1), {"method": "selection"}, "sorted=True"),
        (rvc.subset, (10**9, 1), {"method": "selection", "sorted": True}, "use method"),
        (rvc.bernoulli_indices, (1.5, 3), {}, "p must be in"),
        (rvc.bernoulli_indices, ([0.5, np.nan],), {}, r"p\[1\]"),
        (rvc.bernoulli_indices, ([0.5], 2), {}, "length of p"),
        (rvc.bernoulli_indices, (0.5, 10**18), {}, "expected successes"),
    ],
)
def test_refusals_take_no_words(function, arguments, options, message):
    rng = seeded("refusals")
    with pytest.raises(ValueError, match=message):
        function(*arguments, rng=rng, **options)
    assert rng.position == 0


def test_pinned():
    for name, values in {
        "subset": rvc.subset(10**9, 5000, rng=2026),
        "wide subset": rvc.subset(10**18, 5000, rng=2026),
        "weighted subset": rvc.subset(99, 9, rng=2026, weights=range(99), size=500),
        "selection": rvc.subset(999, 99, rng=2026, sorted=True, method="selection"),
        "bernoulli_indices": rvc.bernoulli_indices(0.01, 10**6, rng=2026),
        "unequal bernoulli_indices": rvc.bernoulli_indices(np.arange(9999) / 9999, rng=2026),
    }.items():
        assert_pinned("sequences", name, values)
