"""NumPy's own tests of its Generator, from the installed NumPy, as the judge of rvc's."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

import rvc

HERE = Path(__file__).parent
MODULES = ["test_generator_mt19937.py", "test_generator_mt19937_regressions.py", "test_smoke.py"]
DIFFERENCES = HERE.parent.parent / "docs" / "numpy-differences.md"


def passing(generator, folder):
    tests, listed = Path(np.random.__file__).parent / "tests", folder / f"{generator}.json"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--tb=no", "--noconftest", "--assert=plain"]
        + ["-p", "swap_generator", "-p", "no:cacheprovider", "-c", os.devnull]
        + [f"--rootdir={tests}", f"--generator={generator}", f"--passed={listed}"]
        + [str(tests / module) for module in MODULES],
        cwd=folder,
        env={
            **os.environ,
            "PYTHONPATH": os.pathsep.join([str(HERE), rvc.get_include()]),
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        },
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1, done.stdout[-3000:] + done.stderr  # the pinned values must fail
    return set(json.loads(listed.read_text()))


def test_numpys_own_tests_pass(tmp_path):
    judges = passing("shifted", tmp_path)
    failed = judges - passing("rvc", tmp_path)
    print(f"{len(judges) - len(failed)} of {len(judges)} pass on NumPy {np.__version__}")
    assert len(judges) > 500
    assert len(failed) <= 0.02 * len(judges), sorted(failed)

    # Other releases have other tests, so the manual's list is held to the one that it names.
    manual = DIFFERENCES.read_text(encoding="utf-8")
    if f"NumPy {np.__version__}" in manual:
        names = {re.search(r"test_\w+", test)[0] for test in failed}
        assert names <= set(re.findall(r"`(test_\w+)`", manual))


def test_no_method_is_left_to_numpy():
    methods = [name for name in vars(np.random.Generator) if not name.startswith("_")]
    inherited = {
        name for name in methods if getattr(rvc.Generator, name) is vars(np.random.Generator)[name]
    }
    assert inherited == {"bit_generator"}
