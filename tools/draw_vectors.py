"""Draws the pictures of docs/vectors.md."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import rvc

IMAGES = Path(__file__).parent.parent / "docs/images"

MARGINALS = [rvc.Gamma(2.0, 3.0), rvc.Beta(2, 5), rvc.Poisson(4), rvc.Bernoulli(0.3)]
CORR = [[1, 0.6, -0.4, 0], [0.6, 1, -0.2, 0.3], [-0.4, -0.2, 1, 0.1], [0, 0.3, 0.1, 1]]
CUMULATIVE = np.pad((8 * np.eye(4)).cumsum(0).cumsum(1) / 32, (1, 0))

PICTURES = {
    "norta": {
        "Four marginals": rvc.Norta(MARGINALS, CORR),
        "Gamma and beta": rvc.Norta(MARGINALS[:2], -0.7),
    },
    "bivariate": {
        "BivariateGamma": rvc.BivariateGamma([2, 3], [1, 1], 0.7),
        "BivariateBezier": rvc.BivariateBezier([0, 1, 2, 4, 10], [0, 3, 5, 7, 10], CUMULATIVE),
    },
}

for name, vectors in PICTURES.items():
    figure = Figure(figsize=(10, 4), layout="constrained")
    for ax, (title, vector) in zip(figure.subplots(1, 2), vectors.items(), strict=True):
        rvc.diagnostics.plot(vector, rng=1, ax=ax).set_title(title)
    figure.savefig(IMAGES / f"{name}.png", dpi=80)
