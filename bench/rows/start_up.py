"""Starting Python and importing; the difference is what rvc adds."""

import subprocess
import sys
from functools import partial

from bench.row import Row


def contenders():
    def importing(modules):
        return partial(subprocess.run, [sys.executable, "-c", f"import {modules}"], check=True)

    return {"rvc": importing("numpy, rvc"), "NumPy alone": importing("numpy")}


ROWS = [Row("import numpy, rvc", contenders, 1)]
