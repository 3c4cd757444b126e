"""Threads that share a generator, threads that share a call, forks and interrupts."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rvc

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
quiet_fork = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


@pytest.mark.parametrize("source", [rvc.Xoshiro256x8, np.random.PCG64])
def test_a_shared_generator_neither_repeats_nor_skips(source):
    rng = rvc.Generator(source(1))
    numpy_view = np.random.Generator(rng.bit_generator)

    def mixed_calls(_):
        parts = []
        for _ in range(30):
            parts += [rng.random(9000), [rng.random() for _ in range(200)], numpy_view.random(3000)]
        return np.concatenate(parts)

    with ThreadPoolExecutor(4) as pool:
        drawn = np.concatenate(list(pool.map(mixed_calls, range(4))))
    expected = rvc.Generator(source(1)).random(len(drawn))
    np.testing.assert_array_equal(np.sort(drawn), np.sort(expected))


def test_the_lock_excludes_other_threads_and_is_reentrant():
    rng = rvc.default_rng(1)
    lock = rng.bit_generator.lock
    with ThreadPoolExecutor(1) as pool:
        with lock:
            assert not pool.submit(lock.acquire, timeout=0.01).result()
            waiting = pool.submit(rng.random)
            first = rng.random()
        assert [first, waiting.result()] == rvc.default_rng(1).random(2).tolist()
    with pytest.raises(RuntimeError, match="does not hold"):
        lock.release()


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize(
    "call",
    [
        lambda rng: rng.gamma(2.5, size=1_000_003),
        lambda rng: rng.poisson(4, (700, 901), dtype=np.int16),
        lambda rng: rng.normal(np.arange(800)[:, None], np.arange(701), dtype=np.float32),
        lambda rng: rng.integers(2**50, size=400_001),
    ],
)
def test_threads_give_the_one_thread_values(call, threads):
    one, many = (rvc.default_rng(3, threads=n).advance(5).antithetic() for n in (1, threads))
    np.testing.assert_array_equal(call(many), call(one))
    assert many.position == one.position and many.random() == one.random()


@pytest.mark.parametrize("threads", [0, -1, 1.5, "2", None, True, 10**6])
def test_bad_threads(threads):
    with pytest.raises((TypeError, ValueError), match="threads must be an integer from 1"):
        rvc.default_rng(1, threads=threads)


def in_a_fork(function):
    context = multiprocessing.get_context("fork")
    answers = context.SimpleQueue()
    child = context.Process(target=lambda: answers.put(function()), daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0
    return answers.get()


@needs_fork
@quiet_fork
def test_a_fork_survives_threads_and_a_held_lock():
    rng = rvc.default_rng(1, threads=2)
    rng.random(10**6)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(rng.bit_generator.lock.acquire).result()
        total = in_a_fork(lambda: rng.random(10**6).sum())
        pool.submit(rng.bit_generator.lock.release).result()
    assert total == rng.random(10**6).sum()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
@pytest.mark.parametrize("threads", [1, 2])
def test_an_interrupt_stops_a_long_call_and_rewinds(threads):
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("signals go to the main thread")
    rng = rvc.default_rng(1, threads=threads)
    out = np.zeros(5 * 10**8, np.float32)  # only the pages that get written take memory
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            rng.beta(0.5, 0.5, dtype=np.float32, out=out)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert not out[-1000:].any()
    assert rng.position == 0 and rng.random() == rvc.default_rng(1).random()
