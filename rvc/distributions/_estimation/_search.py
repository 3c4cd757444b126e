"""The least of a cost over a family's real parameters, whatever their units.

SciPy's simplex method (Nelder and Mead 1965) does the travelling, since it minds neither kinks nor
the walls where data leave the support. Newton's method then finishes, and proves a smooth minimum.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from rvc._core._arrays import Reals
from rvc.distributions._estimation._family import Family

# Costs are means, so near a minimum they are about t**2 / 2 at t standard deviations of one datum.
_SIMPLEX_RISE = 0.05  # of the cost, along each edge of a first simplex
_ORDINARY_COST = 1e3  # beyond the logarithm of any double
_DIFFERENCE = 1e-4  # a step whose rise, 5e-9, is far above rounding, and its cube far below
_SETTLED = 1e-5  # a Newton step after which the error is about its square
_UNDETERMINED = 1e3  # a standard deviation of a logarithm that no real data could make up for
_ROUGH, _FINE = 1e-3, 1e-14  # the spreads of cost at which a simplex stops
_RESTED = 1e-10  # a gain too small for another start
_RESTARTS = 6
_NEWTON_STEPS = 25

LARGEST = 1e307  # beyond it, a value less a location may overflow, which looks like a wall
SEARCHABLE = f"within {LARGEST:g} of 0 (use a larger unit)"


class Found(NamedTuple):
    cost: float
    point: Reals
    start: Reals
    is_smooth_minimum: bool = False
    is_level: bool = False  # the cost neither slopes nor bends along some valley


class Search:
    """`cost` takes what `Family.trial` gives. Parameters that make it fail count as impossible."""

    def __init__(
        self, family: Family, cost: Callable[[Any], float], density_only: bool = False
    ) -> None:
        self.family, self._cost, self._density_only = family, cost, density_only
        self.last_error: Exception | None = None

    def within(self, family: Family) -> "Search":
        return Search(family, self._cost, self._density_only)

    def cost_of(self, values: dict[str, Any]) -> float:
        try:
            cost = self._cost(self.family.trial(values, self._density_only))
        except (ValueError, ArithmeticError) as error:
            self.last_error = error
            return math.inf
        return cost if math.isfinite(cost) else math.inf

    def cost(self, point: Reals, steps: Reals | None = None) -> float:
        point = point if steps is None else self.family.moved(point, steps)
        return self.cost_of(self.family.named(point))

    def ranked(self, starts: Iterable[Reals]) -> list[Found]:
        """The starts that are possible, the best first."""
        found = (Found(self.cost(start), start, start) for start in starts)
        return sorted((each for each in found if each.cost < math.inf), key=lambda each: each.cost)

    def descend(self, found: Found) -> Found:
        """Quickly to a smooth minimum, if one is near."""
        if not len(found.point):
            return found._replace(is_smooth_minimum=True)
        for _ in range(_RESTARTS):
            before, found = found.cost, self._simplex(found, _ROUGH)
            if before - found.cost < 1:  # else the simplex was scaled for a place far from here
                break
        return self.newton(found)

    def settle(self, found: Found) -> tuple[Found, bool]:
        """Slowly to any minimum, and whether it came to rest.

        A simplex may collapse against a wall, so it starts again, at several sizes.
        """
        for _ in range(_RESTARTS):
            before = found.cost
            for rise in _SIMPLEX_RISE ** np.array([1, 3, 5]):
                found = self._simplex(found, _FINE, rise)
            if before - found.cost <= _RESTED * (1 + abs(found.cost)):
                return found, True
        return found, False

    def scales(self, found: Found, rise: float) -> Reals:
        """For each parameter, a step that changes the cost by about so much on its gentler side."""
        steps = np.where(self.family.is_relative, 0.1, 0.1 * np.abs(found.point))
        steps[steps == 0] = 1.0
        for place, unit in enumerate(np.eye(len(steps))):
            too_short, too_long = 0.0, 2.0 if self.family.is_relative[place] else math.inf
            for _ in range(120):
                step = abs(steps[place])
                up, down = (self.cost(found.point, unit * each) for each in (step, -step))
                change = abs(min(up, down) - found.cost)
                change = max(change, (up + down) / 2 - found.cost if up + down < math.inf else 0.0)
                steps[place] = step = step if up <= down else -step
                too_short, too_long = (
                    (abs(step), too_long) if change < rise else (too_short, abs(step))
                )
                if rise / 4 <= change <= 4 * rise or too_long < 3 * too_short:
                    break
                guess = abs(step) * min(max(math.sqrt(rise / max(change, 1e-300)), 1e-3), 1e3)
                is_inside = too_short < guess < too_long
                middle = math.sqrt(too_short) * math.sqrt(too_long)  # their product may overflow
                steps[place] = guess if is_inside else middle or too_long / 2
        return steps

    def _simplex(self, found: Found, tolerance: float, rise: float = _SIMPLEX_RISE) -> Found:
        from scipy.optimize import minimize

        rise *= max(abs(found.cost) / _ORDINARY_COST, 1.0)  # or rounding would hide it
        count, scales = len(found.point), self.scales(found, rise)
        result = minimize(
            lambda steps: self.cost(found.point, steps * scales),
            np.zeros(count),
            method="Nelder-Mead",
            options={
                "initial_simplex": np.eye(count + 1, count, -1),
                "fatol": tolerance * (1 + abs(found.cost) * (tolerance == _FINE)),
                "xatol": 0.1 if count == 1 else math.inf,  # two points may straddle a minimum
                "maxfev": 200 * count,
            },
        )
        if not result.fun < found.cost:
            return found
        return Found(result.fun, self.family.moved(found.point, result.x * scales), found.start)

    def newton(self, found: Found) -> Found:
        """Each step rescales the axes to unit curvature, so that differences suit them all."""
        found = found._replace(is_smooth_minimum=False, is_level=False)
        axes = np.diag(self.scales(found, _DIFFERENCE) / math.sqrt(2 * _DIFFERENCE))
        for _ in range(_NEWTON_STEPS):
            slope, curvature = self._derivatives(found, axes)
            if not np.isfinite(curvature).all():
                break
            bends, turn = np.linalg.eigh(curvature)
            stretch = 1 / np.sqrt(np.maximum(np.abs(bends), _DIFFERENCE))
            axes, step = axes @ turn * stretch, -(slope @ turn) * stretch
            length = float(np.linalg.norm(step))
            if np.abs(axes[self.family.is_relative]).max(initial=0) > _UNDETERMINED:
                return found._replace(is_level=length < _SIMPLEX_RISE)
            is_settled = length < _SETTLED and bends[0] > 0.25 and bends[-1] < 4
            for shortening in 0.25 ** np.arange(6) / max(length, 1):
                point = self.family.moved(found.point, axes @ step * shortening)
                if (cost := self.cost(point)) <= found.cost + _SETTLED**2 * (length < _SETTLED):
                    found = Found(cost, point, found.start, bool(is_settled))
                    break
            else:
                break
            if is_settled:
                break
        return found

    def _derivatives(self, found: Found, axes: Reals) -> tuple[Reals, Reals]:
        def on_both_sides(direction: Reals) -> list[float]:
            return [self.cost(found.point, sign * direction) - found.cost for sign in (1, -1)]

        steps = _DIFFERENCE * axes.T
        up, down = np.array([on_both_sides(step) for step in steps]).T
        bends = up + down
        curvature = np.diag(bends)
        for i, j in zip(*np.triu_indices(len(steps), 1), strict=True):
            along_both = sum(on_both_sides(steps[i] + steps[j]))
            curvature[i, j] = curvature[j, i] = (along_both - bends[i] - bends[j]) / 2
        return (up - down) / (2 * _DIFFERENCE), curvature / _DIFFERENCE**2
