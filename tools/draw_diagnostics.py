"""Draws the picture in docs/diagnostics.md."""

from pathlib import Path

from matplotlib.figure import Figure

import rvc

LAWS = [
    rvc.Normal(0, 1).truncate(2, 5),
    rvc.Poisson(3).order_statistic(5, 5),
    rvc.Mixture([rvc.Normal(0, 1), rvc.Normal(5, 0.5)], [3, 1]),
    rvc.Gamma(2.5).clip(1, 5),
]

figure = Figure(figsize=(11, 7), layout="constrained")
for law, ax in zip(LAWS, figure.subplots(2, 2).flat, strict=True):
    rvc.diagnostics.plot(law, rng=1, ax=ax)
figure.savefig(Path(__file__).parent.parent / "docs/images/diagnostics.png", dpi=80)
