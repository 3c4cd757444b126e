"""Draws the pictures of docs/input-models.md, by running that page's own samples."""

import re
from pathlib import Path

import matplotlib

DOCS = Path(__file__).parent.parent / "docs"
FIGURES = {"comparison": "input-model-candidates.png", "sample": "input-model-sample.png"}


def main() -> None:
    matplotlib.use("Agg")
    page = (DOCS / "input-models.md").read_text(encoding="utf-8")
    namespace: dict = {}
    for sample in re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
        exec(sample, namespace)
    for name, file in FIGURES.items():
        namespace[name].savefig(DOCS / "images" / file, dpi=100)


if __name__ == "__main__":
    main()
