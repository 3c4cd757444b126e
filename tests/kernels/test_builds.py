"""The choice of kernel build, and what an import costs."""

import os
import subprocess
import sys

import pytest

import rvc


def run(code, kernels):
    environment = {**os.environ, "RVC_KERNELS": kernels}
    return subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )


def test_the_widest_build_is_chosen_unless_one_is_forced():
    available = rvc.show_config("dicts")["available_kernels"]
    for forced, expected in [("", available[-1]), *zip(available, available, strict=True)]:
        assert f"kernels: {expected}\n" in run("import rvc; rvc.show_config()", forced).stdout


def test_an_unknown_build_is_refused():
    assert "RVC_KERNELS must name a kernel build" in run("import rvc", "neon9").stderr


def test_a_bad_mode_is_refused():
    with pytest.raises(ValueError, match="mode"):
        rvc.show_config("yaml")


def test_importing_loads_no_heavy_package():
    loaded = run("import rvc, sys; from rvc import *; print(*sys.modules)", "").stdout.split()
    assert "rvc" in loaded and not {"scipy", "matplotlib", "dask"} & set(loaded)
