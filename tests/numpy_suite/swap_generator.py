"""A pytest plugin that makes NumPy's own tests draw from another Generator, and records who passes.

--generator=rvc swaps rvc's in. --generator=shifted keeps NumPy's but starts it a few words on, so
that exactly those tests fail which only pin NumPy's values.
"""

import json
from pathlib import Path

import numpy as np

import rvc

STOCK, STOCK_DEFAULT_RNG = np.random.Generator, np.random.default_rng
passed = []


class Shifted(STOCK):
    def __init__(self, bit_generator):
        super().__init__(bit_generator)
        bit_generator.random_raw(101)


Shifted.__name__ = "Generator"  # which is part of its repr


def pytest_addoption(parser):
    parser.addoption("--generator", choices=["rvc", "shifted"], required=True)
    parser.addoption("--passed", type=Path, required=True, help="where to list the tests that pass")


def pytest_configure(config):
    swapped = {"rvc": rvc.Generator, "shifted": Shifted}[config.getoption("generator")]

    def default_rng(seed=None):
        return seed if isinstance(seed, STOCK) else swapped(STOCK_DEFAULT_RNG(seed).bit_generator)

    np.random.Generator, np.random.default_rng = swapped, default_rng


def pytest_runtest_logreport(report):
    if report.when == "call" and report.passed:
        passed.append(report.nodeid.partition("::")[2])


def pytest_sessionfinish(session):
    session.config.getoption("passed").write_text(json.dumps(passed))
