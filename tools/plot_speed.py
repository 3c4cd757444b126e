"""Draws the README's chart from the file that `python -m bench core --json FILE` writes."""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt

results = json.loads(Path(sys.argv[1]).read_text())["core"][::-1]
figure, axes = plt.subplots(figsize=(7.5, 4.6), layout="constrained")
ours = [row["peers"]["NumPy"] / row["rvc"] for row in results]
others = [
    max(row["peers"]["NumPy"] / time for name, time in row["peers"].items() if name != "NumPy")
    for row in results
]
places = range(len(results))
bars = axes.barh([place + 0.2 for place in places], ours, 0.4, color="#1f5fa8", label="rvc")
axes.bar_label(bars, fmt="%.1f×", padding=3, fontsize=9)
label = "the faster of MKL and Randompack"
axes.barh([place - 0.2 for place in places], others, 0.4, color="#b4b9c0", label=label)
axes.set_yticks(places, [row["row"] for row in results])
axes.set_xlabel("Times as fast as NumPy's Generator (one thread, 100,000 values a call)")
axes.margins(x=0.08, y=0.02)
axes.spines[["top", "right"]].set_visible(False)
axes.legend(loc="upper right", frameon=False)
figure.savefig(Path(__file__).parent.parent / "docs" / "images" / "speed.png", dpi=110)
