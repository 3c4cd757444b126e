"""One stream for each replication: the results do not depend on who runs them."""

import multiprocessing

import joblib
import pytest
from harness.statistics import assert_mean, seeded
from queue_model import MEAN_WAIT, replicate

STREAMS = 60


def streams():
    rng = seeded("replications")
    return [rng.stream(k) for k in range(STREAMS)]


@pytest.fixture(scope="module")
def serial():
    return [replicate(stream) for stream in streams()]


def test_the_replications_differ_and_agree_with_theory(serial):
    assert len(set(serial)) == STREAMS
    assert_mean(serial, MEAN_WAIT)


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing(start, workers, serial):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this platform cannot {start}")
    with multiprocessing.get_context(start).Pool(workers) as pool:
        assert pool.map(replicate, streams(), chunksize=7) == serial


@pytest.mark.parametrize(("backend", "workers"), [("loky", 2), ("loky", 3), ("threading", 4)])
def test_joblib(backend, workers, serial):
    parallel = joblib.Parallel(workers, backend=backend)
    assert parallel(joblib.delayed(replicate)(stream) for stream in streams()) == serial
