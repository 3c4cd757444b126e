"""Univariate distribution objects."""

from rvc.distributions._base import Bound, Distribution

__all__ = ["Bound", "Distribution"]
