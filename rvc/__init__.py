"""Fast, exact random variates for simulation."""

from rvc._builds import show_config
from rvc._generator import Generator, default_rng
from rvc._native.source import Xoshiro256x8
from rvc._version import __version__

__all__ = ["Generator", "Xoshiro256x8", "__version__", "default_rng", "show_config"]
