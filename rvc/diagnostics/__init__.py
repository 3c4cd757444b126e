"""Checks, pictures and replays of any model."""

from rvc.diagnostics._check import check
from rvc.diagnostics._plot import plot
from rvc.diagnostics._replay import replay
from rvc.diagnostics._report import Report

__all__ = ["Report", "check", "plot", "replay"]
