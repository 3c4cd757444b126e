"""What the distributions that are made of others share."""

import math
import reprlib
from collections.abc import Iterable
from functools import cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np

from rvc import _limits
from rvc._model import Method
from rvc._native.sampler import Sampler
from rvc._ranges import real, whole
from rvc.distributions._base import Distribution, Reals
from rvc.distributions.combined._moments import numerical_moments
from rvc.distributions.combined._numerics import least_where
from rvc.distributions.combined._samplers import (
    LEAST_WHOLE,
    MOST_WHOLE,
    as_real_sampler,
    look_up_sampler,
)

INVERSION = Method('Devroye (1986), "Non-Uniform Random Variate Generation", II.2', monotone=True)


class Composite(Distribution):
    """Quantiles, moments and draws come from the cdf and sf, unless a subclass knows better."""

    _parts: tuple[Distribution, ...] = ()
    _depth = 1
    _integer = False  # its values are int64

    def _adopt(self, *parts: Distribution) -> None:
        """By default, its values are of its parts' kind."""
        self._parts = parts
        self._depth = 1 + max(getattr(part, "_depth", 1) for part in parts)
        if self._depth > _limits.NESTING_DEPTH:
            raise ValueError(
                f"distributions may nest at most {_limits.NESTING_DEPTH} deep, got {self._depth}"
            )
        self._integer = all(map(is_integer, parts))
        self._discrete = all(part._discrete for part in parts)
        self._atoms = not self._discrete and any(map(has_atoms, parts))

    @cached_property
    def _sampler(self) -> Sampler:  # type: ignore[override]
        return self._inverse

    @cached_property
    def _inverse(self) -> Sampler:
        from rvc.distributions.tabular import quantile_sampler

        return quantile_sampler(self, self._integer)

    def _part_samplers(self) -> list[Sampler]:
        samplers = [value_sampler(part) for part in self._parts]
        return samplers if self._integer else [as_real_sampler(each) for each in samplers]

    def _bracket(self, below: Reals, above: Reals) -> tuple[Reals, Reals]:
        """Bounds on the quantiles that have these probabilities on their two sides."""
        low, high = self.support()
        return np.full(len(below), float(low)), np.full(len(below), float(high))

    def _ppf(self, u: Reals) -> Reals:
        return self._quantiles(u, upper=False)

    def _isf(self, u: Reals) -> Reals:
        return self._quantiles(u, upper=True)

    def _quantiles(self, u: Reals, upper: bool) -> Reals:
        below, above = (1 - u, u) if upper else (u, 1 - u)
        # The function that was asked about settles ties, unless it has run out of digits.
        from_above = (u < 1 - 1e-12) == upper

        def reached(x: Reals, which: Any) -> Any:
            found, side = np.empty(len(x), bool), from_above[which]
            if side.any():
                found[side] = self._sf(x[side]) <= above[which[side]]
            if not side.all():
                found[~side] = self._cdf(x[~side]) >= below[which[~side]]
            return found

        first, last = self.support()
        low, high = self._bracket(below, above)
        low = np.where(above == 0, last, np.where(below == 0, first, low)).astype(float)
        high = np.where(below == 0, first, np.where(above == 0, last, high)).astype(float)
        return least_where(reached, low, high, self._integer)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return numerical_moments(self)

    def mean(self) -> float:
        return self._moments[0]

    def var(self) -> float:
        return self._moments[1]


class Equivalent(Composite):
    """A distribution whose functions are those of another, which is made when first needed."""

    @cached_property
    def _law(self) -> Distribution:
        raise NotImplementedError

    def _log_density(self, x: Reals) -> Reals:
        return self._law._log_density(x)

    def _cdf(self, x: Reals) -> Reals:
        return self._law._cdf(x)

    def _sf(self, x: Reals) -> Reals:
        return self._law._sf(x)

    def _ppf(self, u: Reals) -> Reals:
        low, high = self.support()
        return np.where(u == 0, low, np.where(u == 1, high, self._law._ppf(u)))

    def _isf(self, u: Reals) -> Reals:
        low, high = self.support()
        return np.where(u == 1, low, np.where(u == 0, high, self._law._isf(u)))

    def support(self) -> tuple[float, float]:
        return self._law.support()

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self._law.mean(), self._law.var()

    @cached_property
    def _inverse(self) -> Sampler:
        inverse = self._law._inverse
        return inverse if self._integer else as_real_sampler(inverse)

    def _breaks(self) -> Reals:
        from rvc.distributions.combined._survey import breaks_of

        return breaks_of(self._law)


def has_atoms(d: Distribution) -> bool:
    return d._discrete or d._atoms


def has_exact_inverse(d: Distribution) -> bool:
    """Whether its quantile kernel is a formula, so that a narrow part of it is as good as all."""
    if hasattr(d, "_closed_inverse"):
        return d._closed_inverse() is not None
    return not (isinstance(d, Composite) or hasattr(d, "u_error"))


def is_integer(d: Distribution) -> bool:
    return d._integer if isinstance(d, Composite) else value_sampler(d).integer


def value_sampler(d: Distribution) -> Sampler:
    """A sampler of the values themselves, which must be numbers."""
    if d._values is None:
        return d._sampler
    values = d._values
    if values.dtype == object and all(isinstance(value, Real) for value in values.flat):
        values = np.array(values.tolist())
    if (
        values.ndim != 1
        or values.dtype.kind not in "biuf"
        or (values.dtype.kind == "u" and values.max() > MOST_WHOLE)
    ):
        raise TypeError(f"the values of {d!r} must be real numbers, and fit an int64 if integers")
    return look_up_sampler(d._sampler, values)


def number(name: str, given: Any) -> float:
    """A finite number. An integer stays one, so that it keeps integer values integers."""
    if isinstance(given, Integral):
        return whole(name, given, LEAST_WHOLE, MOST_WHOLE)
    return real(name, given)


def components_of(given: Any) -> tuple[Distribution, ...]:
    """At least one distribution. A number stands for a constant."""
    if not isinstance(given, Iterable) or isinstance(given, str | bytes):
        raise TypeError(f"components must be a list of distributions, got {reprlib.repr(given)}")
    components = []
    for i, each in enumerate(given):
        if isinstance(each, Real):
            each = constant(number(f"components[{i}]", each))
        if not isinstance(each, Distribution):
            raise TypeError(
                f"components[{i}] must be a univariate rvc distribution or a number, "
                f"got {reprlib.repr(each)}"
            )
        components.append(each)
    if not components:
        raise ValueError("components must hold at least one distribution, got none")
    return tuple(components)


def constant(value: float) -> Distribution:
    from rvc.distributions.named import Constant

    return Constant(value)


def may_leave(d: Distribution, least: int, most: int) -> bool:
    """Whether a value outside the limits is more than a 2**-64 event, for all that Chebyshev knows."""
    low, high = d.support()
    if least <= low and high <= most:
        return False
    if isinstance(d, Composite):  # whose moments may be costly
        return True
    mean, var = d.mean(), d.var()
    room = min(
        math.inf if least <= low else mean - least, math.inf if high <= most else most - mean
    )
    return not (room > 0 and var < room * room * 2.0**-64)
