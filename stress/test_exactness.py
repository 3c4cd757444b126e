"""A billion draws from every default algorithm in the table, with bins far into the tails."""

import os

import pytest
from harness.statistics import LEVEL, Bins, seeded
from table import CASES

DRAWS = int(float(os.environ.get("RVC_STRESS_DRAWS", "1e9")))
CHUNK = 50_000  # sorts within the cache


@pytest.mark.parametrize(
    "case", [case for case in CASES if case.default and case.exact], ids=lambda case: case.name
)
def test_fit(case):
    rng, bins = seeded(f"stress {case.name}"), Bins(case.law, DRAWS, body=400)
    counts = sum(bins.count(case.draw(rng, CHUNK)) for _ in range(DRAWS // CHUNK))
    assert bins.p_value(counts) > LEVEL
