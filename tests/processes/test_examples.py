"""The two simulation examples run, and what they print is right."""

import importlib
import math
from pathlib import Path

import numpy as np
import pytest
from harness.statistics import assert_frequencies, assert_mean, seeded


@pytest.fixture
def example(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "examples")
    return importlib.import_module


def test_the_call_centre_prints_each_hour(example, capsys):
    example("call_centre").main()
    _, *hours, correlation = capsys.readouterr().out.splitlines()
    assert [int(line.split()[0]) for line in hours] == list(range(8, 18))
    assert "target 0.60" in correlation


def test_the_call_centre_has_its_rates_and_its_correlation(example):
    model, rng = example("call_centre"), seeded("call centre")
    days = [model.simulate(model.SHIFTS, rng.stream(day)) for day in range(100)]
    arrivals, _, stages = map(np.concatenate, zip(*days, strict=True))
    assert_frequencies(np.histogram(arrivals, 60 * model.HOURS)[0], model.CALLS_PER_HOUR)
    assert_mean((stages[:, 0] - 5) / 3.5 * (stages[:, 1] - 1.5), 0.6)


def test_one_agent_follows_the_lindley_recursion(example):
    arrivals, waits, stages = example("call_centre").simulate([(0, math.inf)], seeded("one agent"))
    carried = waits[:-1] + stages.sum(axis=1)[:-1] - np.diff(arrivals)
    np.testing.assert_allclose(waits[1:], np.maximum(carried, 0), atol=1e-9)


def test_streams_and_twins_reduce_the_variance(example, capsys, monkeypatch):
    monkeypatch.setattr(example("staffing"), "PAIRS", 30)
    example("staffing").main()
    rows = [line.rstrip("x").split()[1:] for line in capsys.readouterr().out.splitlines()[2:]]
    estimates, errors, reductions = np.array(rows, float).T
    assert np.ptp(estimates) < 5 * errors[0]
    assert reductions[0] == 1 and min(reductions[1:]) > 3
