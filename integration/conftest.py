"""Tests with the real frameworks, which the `integration` dependency group installs."""

import sys
from pathlib import Path

# Worker processes import `queue_model` by name, and inherit this path.
sys.path.insert(0, str(Path(__file__).parent))
