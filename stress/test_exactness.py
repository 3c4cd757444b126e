"""A billion draws from every default algorithm in the table, with bins far into the tails."""

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from harness.statistics import LEVEL, Bins, seeded
from table import CASES

DRAWS = int(float(os.environ.get("RVC_STRESS_DRAWS", "1e9")))
CHUNK = 50_000


@pytest.fixture(scope="module")
def tally(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tally")
    shutil.copy(Path(__file__).with_name("tally.pyx"), folder)
    command = [sys.executable, "-m", "Cython.Build.Cythonize", "-i", "tally.pyx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    sys.path.append(str(folder))
    return importlib.import_module("tally").tally


def counter(tally, edges, dtype):
    """A function like `Bins.count`."""
    real = dtype.kind == "f"
    edges = edges.astype(dtype).view(np.int64)
    if real:
        edges = np.where(edges < 0, edges ^ np.int64(2**63 - 1), edges)
    reach = int(edges[-1]) - int(edges[0])
    shift = max(reach.bit_length() - 20, 0)
    starts = np.arange((reach >> shift) + 1, dtype=np.uint64) << np.uint64(shift)
    guide = np.searchsorted(edges, starts.view(np.int64) + edges[0]).astype(np.uint16)

    def count(values):
        counts = np.zeros(len(edges) + 1, np.int64)
        tally(values.view(np.int64), real, edges, guide, shift, counts)
        return counts

    return count


@pytest.mark.parametrize(
    "case", [case for case in CASES if case.default and case.exact], ids=lambda case: case.name
)
def test_fit(case, tally):
    rng, bins = seeded(f"stress {case.name}"), Bins(case.law, DRAWS, body=400)
    first = case.draw(rng, CHUNK)
    count = counter(tally, bins.edges, first.dtype)
    counts = count(first)
    np.testing.assert_array_equal(counts, bins.count(first))
    for _ in range(DRAWS // CHUNK - 1):
        counts += count(case.draw(rng, CHUNK))
    assert bins.p_value(counts) > LEVEL
