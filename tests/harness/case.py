"""A row of the table of samplers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any


@dataclass(frozen=True)
class Case:
    """`build()` gives `draw(rng, size)`; `reference()` gives the law, from SciPy or mpmath.

    A reference has `cdf`, `sf` and `support`, and `pmf` if it is discrete. It is never rvc's own.
    Both are built on first use, so that collecting the table costs nothing.
    """

    name: str
    build: Callable[[], Callable[..., Any]]
    reference: Callable[[], Any]
    words: int = 1  # for each value
    monotone: bool = False  # rises with the word
    draws: int = 400_000  # fewer for slow methods
    exact: bool = True  # an approximate method is not tested for fit
    portable: bool = True  # false if set-up passes through SciPy: pinned to rounding only
    default: bool = True  # a default algorithm, which the stress run draws 10**9 times
    per_element: Callable[..., Any] | None = None  # the same draw from arrays of parameters

    @cached_property
    def draw(self):
        return self.build()

    @cached_property
    def law(self):
        return self.reference()


def distribution_case(name, make, reference, **traits):
    """A row for the distribution object that `make()` returns."""

    def build():
        distribution = make()
        return lambda rng, size=None: distribution.sample(size, rng=rng)

    return Case(name, build, reference, **traits)
