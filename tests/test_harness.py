"""The harness rejects samplers that are only slightly wrong."""

import numpy as np
import pytest
from harness.scripted import LARGEST_WORD, scripted
from harness.statistics import LEVEL, fit_p_value, independence_p_value
from scipy import stats

N = 400_000
FLAWS = {
    "scale off by 2%": (lambda rng: rng.normal(0, 1.02, N), stats.norm()),
    "tails cut at 3.7": (lambda rng: rng.normal(size=N).clip(-3.7, 3.7), stats.norm()),
    "twelve uniforms": (lambda rng: rng.random((N, 12)).sum(1) - 6, stats.norm()),
    "rounded normal": (lambda rng: rng.normal(100, 10, N).round(), stats.poisson(100)),
    "mean off by 1%": (lambda rng: rng.poisson(4.04, N), stats.poisson(4)),
    "shape off by 1%": (lambda rng: rng.gamma(2.525, size=N), stats.gamma(2.5)),
}


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_slight_flaw_is_found(flaw):
    draw, law = FLAWS[flaw]
    assert fit_p_value(draw(np.random.default_rng(0)), law) < LEVEL


def test_slight_dependence_is_found():
    first, noise = np.random.default_rng(0).normal(size=(2, N))
    assert independence_p_value(first, noise) > LEVEL
    assert independence_p_value(first, noise + 0.015 * first) < LEVEL
    assert independence_p_value(first, noise * (1 + 0.05 * np.abs(first))) < LEVEL


def test_a_script_is_followed():
    assert scripted([0, 2**63, LARGEST_WORD]).random(3).tolist() == [0, 0.5, 1 - 2.0**-53]
