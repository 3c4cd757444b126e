"""Runs each recipe of the manual as a script of its own."""

import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import rvc

PAGE = (Path(__file__).parents[1] / "docs" / "recipes.md").read_text(encoding="utf-8")
SAMPLE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
RECIPES = {
    section.partition("\n")[0]: "\n".join(SAMPLE.findall(section))
    for section in PAGE.split("\n## ")[1:]
}


@pytest.mark.parametrize("title", RECIPES)
def test_recipe_runs_and_its_own_checks_hold(title, tmp_path, monkeypatch):
    assert "assert " in RECIPES[title]
    script = tmp_path / "recipe.py"
    script.write_text(RECIPES[title], encoding="utf-8")
    if "__main__" in RECIPES[title]:  # its workers may import the main module
        monkeypatch.setenv("PYTHONPATH", str(Path(rvc.__file__).parents[1]))
        subprocess.run([sys.executable, script], check=True, timeout=300)
    else:
        runpy.run_path(str(script), run_name="__main__")
