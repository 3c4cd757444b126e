"""How hard the tests that have a long form try. `make stress` raises it."""

import os

EFFORT = int(os.environ.get("RVC_STRESS_EFFORT", "1"))
