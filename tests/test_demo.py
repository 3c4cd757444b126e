"""The queue that `make demo` simulates."""

import runpy
from pathlib import Path

import pytest
from harness.statistics import assert_mean, seeded

DEMO = runpy.run_path(str(Path(__file__).parent.parent / "examples" / "queue_demo.py"))


def test_the_mean_wait_is_pollaczek_and_khinchines():
    assert DEMO["pollaczek_khinchine"]() == pytest.approx(2.24)
    assert_mean(DEMO["simulate"](seeded("queue"), 10_000_000)[0], 2.24)


def test_it_prints_both_generators(capsys):
    DEMO["main"](300_000)
    printed = capsys.readouterr().out
    assert all(word in printed for word in ("NumPy", "rvc", "2.2400", "kernel build"))
