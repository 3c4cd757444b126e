"""Starting Python and importing; the difference is what rvc adds."""

import compileall
import subprocess
import sys
from functools import partial

import rvc
from bench.row import Row


def contenders():
    def importing(modules):
        return partial(subprocess.run, [sys.executable, "-c", f"import {modules}"], check=True)

    compileall.compile_dir(rvc.__path__[0], quiet=1)  # as an installation would
    return {"rvc": importing("numpy, rvc"), "NumPy alone": importing("numpy")}


ROWS = [Row("import numpy, rvc", contenders, 1)]
