"""Reports pass right models and fail wrong ones; pictures show the theory."""

import numpy as np
import pytest
from harness.statistics import LEVEL, seeded
from matplotlib.figure import Figure

import rvc
from rvc import NonhomogeneousPoisson as Varying
from rvc import diagnostics

DAY = Varying([8, 9, 12, 13, 17], [5, 40, 0, 22])
MODELS = [
    DAY,
    Varying([0, 5, 9], [0, 30, 4], interpolation="linear", periodic=True, method="thinning"),
    Varying(np.arange(201), np.arange(200) % 7),
    Varying.from_rate(lambda t: 5 + 4 * np.sin(t / 9), 9),
    Varying.from_inverse(np.sqrt),
    rvc.PoissonProcess(3),
    rvc.PoissonProcess(0),
    rvc.RenewalProcess(rvc.Gamma(0.5)),
    rvc.RenewalProcess(rvc.Constant(0.1)),
    rvc.BatchArrivals(DAY, rvc.Geometric(0.4)),
    rvc.ARIMA([1.2, -0.5], 0, [0.4], rvc.Normal(1, 2)),
    rvc.ARIMA([0.5], 1),
    rvc.ARIMA([0.5], noise=rvc.Cauchy(0, 1)),
    rvc.ARIMA([0.5], noise=rvc.Constant(1.0)),
    rvc.EAR(2, 0.8),
    rvc.GammaAR(3, 2, 0.5),
    rvc.TES(rvc.Gamma(2), 0.05, 0.2),
    rvc.ARTA(rvc.Poisson(4), [0.6, 0.2]),
]
each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: repr(model)[:48])


@each_model
def test_a_right_model_is_not_rejected(model):
    report = diagnostics.check(model, 50_000, rng=seeded(repr(model)))
    assert report.rows and repr(model) in str(report)
    assert all(row.p_value is None or row.p_value > LEVEL for row in report.rows)


@each_model
def test_every_model_has_a_picture(model):
    ax = Figure().subplots()
    diagnostics.plot(model, rng=1, ax=ax)
    assert ax.lines and ax.get_xlabel() in ("time", "step")


def test_reports_give_the_closed_forms():
    counts = diagnostics.check(DAY, 20_000, rng=1)
    assert [row.expected for row in counts.rows] == [5, 120, 0, 88, 1]
    assert counts["count in [12, 13)"].observed == 0
    series = diagnostics.check(rvc.GammaAR(3, 2, 0.5), 20_000, rng=1)
    expected = [series[name].expected for name in ("mean", "variance", "autocorrelation 2")]
    assert expected == pytest.approx([6, 12, 0.25])


def test_a_slightly_wrong_model_is_rejected():
    process, series = Varying([8, 9, 12], [5, 40]), rvc.EAR(2, 0.5)
    process._path = Varying([8, 9, 12], [5, 41])._path
    other = rvc.EAR(2, 0.53)
    series._innovation, series._recursion = other._innovation, other._recursion
    for model in (process, series):
        assert not diagnostics.check(model, 200_000, rng=seeded("wrong")).passed
