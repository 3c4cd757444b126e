"""Maximum likelihood for any declared law, and the ways in which there may be no maximum."""

import math
from functools import cache
from typing import Any

import numpy as np

from rvc._core._arrays import Reals
from rvc._core._parameter import Parameter
from rvc._core._warnings import quietly
from rvc.distributions._estimation._family import Family, Outline
from rvc.distributions._estimation._observations import Observations, Points, Terms
from rvc.distributions._estimation._search import LARGEST, SEARCHABLE, Found, Search

_MOST_DESCENTS = 4
_SAME_MINIMUM = 1e-5  # costs, from two starts, that show the same minimum
_FLAT = 1e-9  # a rise in the cost that a billion data would be needed to tell from none
_PUSH = 2.0  # of a logarithm, to see whether the likelihood ever falls
_RUNAWAY = 25.0  # a logarithm that has moved this far from a start chosen to suit the data


def most_likely(family: Family, data: Observations) -> Any:
    with np.errstate(all="ignore"), quietly():
        _check(family, data)
        values = _estimate(family, data)
    law = family.made(values)
    if law._discrete and not family.law._discrete and family.free:
        raise ValueError(f"the data differ only by rounding, and fit {law!r}; use Constant")
    if "_kernel" not in law._written:
        law.cdf(data.greatest)  # a density whose area is not 1 makes a wrong fit, and fails here
    return law


def _check(family: Family, data: Observations) -> None:
    name, is_discrete, values = family.name, family.law._discrete, data.values
    if is_discrete and not data.is_whole:
        data.refuse(np.floor(values) != values, f"a whole number, since {name} is discrete")
    low, high = family.bounds
    if data.least <= low or data.greatest >= high:
        outside = (values < low) | (values > high)
        is_open = [
            math.isinf(end) or (not is_discrete and _is_open(family, end)) for end in (low, high)
        ]
        outside |= (values == low) & is_open[0] | (values == high) & is_open[1]
        if data.censored is not None:
            outside = np.where(data.censored, (values < low) | (values >= high), outside)
        shown = f"{'[('[is_open[0]]}{low}, {high}{'])'[is_open[1]]}"
        held = [key for key in family.fixed if key in _bounding(family.law)]
        advice = f"give {' and '.join(held)} a value, or None to fit it, or " * bool(held)
        data.refuse(outside, f"in {shown} for {name} ({advice}choose another family)")
    count = len(family.free)
    if count and len(values) < 2 and not (is_discrete and data.count >= 2):
        raise ValueError(f"too few data to fit {name}: it needs at least {max(count, 2)}, got 1")
    may_be_alike = count == 0 or (count == 1 and (is_discrete or data.censored is not None))
    if data.least == data.greatest and not may_be_alike:
        raise ValueError(
            f"the data are all identical, {data.least!r}, so they show no spread for {name} to "
            "fit; use Constant"
        )
    if count > 2 and (distinct := sum(len(part.values) for part in data.terms)) < count:
        raise ValueError(
            f"too few different values to fit the {count} parameters of {name}, got {distinct}; "
            "fix some parameters, or choose a simpler family"
        )


def _bounding(law: Any) -> list[str]:
    return Family(law, {}).bounding


def _is_open(family: Family, end: float) -> bool:
    """Whether the density at a bound is 0 or infinite for some parameters, as a gamma's is."""
    logs = []
    for values in family.ordinary_points:
        try:
            logs.append(family.trial(values, True)._log_density(np.array([float(end)])))
        except (ValueError, ArithmeticError):
            continue
    return not np.isfinite(logs).all()


def _estimate(family: Family, data: Observations) -> dict[str, Any]:
    if family.free and (known := family.law._fit_solution(data, family.fixed)) is not None:
        return known
    integers = [each for each in family.free if each.integer]
    if len(integers) > 1:
        names = ", ".join(each.name for each in integers)
        raise ValueError(f"{family.name}.fit can estimate only one of {names}; fix the others")
    if integers:
        return _over_integers(family, data, integers[0])
    return family.named(_over_reals(family, data).point)


def _search(family: Family, data: Observations, terms: Terms) -> Search:
    if family.law._discrete and terms is not data.terms:
        terms = Terms(*(Points(np.rint(values), shares) for values, shares in terms))
    return Search(family, terms.cost, density_only=data.censored is None)


def _over_integers(family: Family, data: Observations, parameter: Parameter) -> dict[str, Any]:
    """Doubles its stride while the best likelihood at each integer rises, and then closes in."""
    name, search = parameter.name, _search(family, data, data.terms)
    least, most = int(parameter._range.low), int(min(parameter._range.high, 2**62))

    @cache
    def best_at(value: int) -> tuple[float, dict[str, Any]]:
        narrower = family.fixing(**{name: value})
        if data.least < narrower.bounds[0] or data.greatest > narrower.bounds[1]:
            return math.inf, {}
        try:
            values = _estimate(narrower, data) | {name: value}
        except (ValueError, ArithmeticError):
            return math.inf, {}
        return search.cost_of(values), values

    # It may be a bound on the data, from above or from below, or have nothing to do with them.
    firsts = [least] * (least >= 0) + [math.ceil(data.greatest), math.floor(data.least)]
    firsts += [math.ceil(data.greatest) + 4**power for power in range(20)]
    first = next((n for n in firsts if least <= n <= most and best_at(n)[0] < math.inf), None)
    if first is None:
        raise _impossible(family, search)
    way = 1 if first < most and best_at(first + 1)[0] < best_at(first)[0] else -1
    before, here, stride = first, first, 1
    while (after := min(max(here + way * stride, least), most)) != here:
        gain = best_at(here)[0] - best_at(after)[0]
        if abs(gain) < _FLAT and stride > abs(here) / 4 > 100:
            raise _runaway(family, name, "grows")
        if not gain > 0:
            break
        before, here, stride = here, after, 2 * stride
    low, high = sorted((before, after))
    while high - low > 2:  # by thirds, since rounding hides the slope between large neighbours
        left, right = low + (high - low) // 3, high - (high - low) // 3
        costs = best_at(left)[0], best_at(right)[0]
        falls = left < here if costs[0] == costs[1] else costs[1] < costs[0]
        low, high = (left, high) if falls else (low, right)
    return min(map(best_at, range(low, high + 1)), key=lambda best: best[0])[1]


def _over_reals(family: Family, data: Observations) -> Found:
    """It explores on the condensed data, and only confirms on all of them."""
    if family.free and max(-data.least, data.greatest) > LARGEST:
        data.refuse(np.abs(data.values) > LARGEST, SEARCHABLE)
    search = _search(family, data, data.few_terms)
    found = _best_minimum(search, data)
    if data.few_terms is data.terms or not family.free:
        return found
    search = _search(family, data, data.terms)
    cost = search.cost(found.point)
    if found.is_smooth_minimum and abs(cost - found.cost) < _FLAT:
        return found
    found = found._replace(cost=cost)
    if found.is_smooth_minimum and (found := search.newton(found)).is_smooth_minimum:
        return found
    found, has_settled = search.settle(found)
    if not (has_settled and found.cost < math.inf):
        raise _unsettled(family, found)
    return found


def _descents(search: Search, data: Observations) -> list[Found]:
    """From the law's own guess, and then from the best of the others until two agree."""
    family, results = search.family, []
    if (guess := family.law._fit_start(data, family.fixed)) is not None:
        point = np.array([guess[each.name] for each in family.free], float)
        results = [search.descend(start) for start in search.ranked([point])]
        if results and results[0].is_smooth_minimum:
            return results
    first, centre, third = data.quantiles([0.25, 0.5, 0.75]).tolist()
    spread = (third - first) / 2 or (data.greatest - data.least) / 4 or abs(centre) or 1.0
    starts = search.ranked(family.starts(Outline(data.least, centre, data.greatest, spread)))
    for start in starts[:_MOST_DESCENTS]:
        found = search.descend(start)
        is_repeat = any(abs(found.cost - each.cost) < _SAME_MINIMUM for each in results)
        results.append(found)
        if (found.is_smooth_minimum and len(family.free) <= 2) or is_repeat:
            break
    if not results:
        raise _impossible(family, search)
    return sorted(results, key=lambda each: each.cost)


def _best_minimum(search: Search, data: Observations) -> Found:
    """The best that is no singularity, where the likelihood is infinite and means nothing."""
    family = search.family
    for found in _descents(search, data):
        if found.is_smooth_minimum:
            return found
        if _has_moving_pole(family, found, data):
            continue
        if (at_limit := _at_limit(search, found)) is not None:
            return at_limit
        _refuse_runaway(search, found, has_rested=False)
        found, has_settled = search.settle(found)
        if _has_moving_pole(family, found, data):
            continue
        if (found := search.newton(found)).is_smooth_minimum:
            return found
        if (at_limit := _at_limit(search, found)) is not None:
            return at_limit
        _refuse_runaway(search, found, has_rested=True)
        if not has_settled:
            raise _unsettled(family, found)
        return found
    names = " or ".join(family.bounding)
    raise ValueError(
        f"the likelihood of {family.name} has no maximum: it grows without limit as the end of the "
        f"support closes on the data, where the density is infinite; fix {names}"
    )


def _has_moving_pole(family: Family, found: Found, data: Observations) -> bool:
    if family.law._discrete or not family.bounding:
        return False
    law, span = family.trial(family.named(found.point), True), data.greatest - data.least
    for end, bound, inwards in zip(law.support(), family.bounds, (1, -1), strict=True):
        if math.isfinite(end) and end != bound:
            gap = max(1e-12 * span, 4 * math.ulp(end))
            nearer, further = law._log_density(end + inwards * gap * np.array([1, 1e3]))
            if nearer > further + 0.01:
                return True
    return False


def _at_limit(search: Search, found: Found) -> Found | None:
    """The minimum with some parameter at an end of its range, if that is no worse than this."""
    family = search.family
    for place, parameter in enumerate(family.free):
        for limit in family.ranges[place]:
            if parameter._range.low <= limit <= parameter._range.high:
                there = _refitted(search, place, limit, [found.point])
                if there.is_smooth_minimum and there.cost <= found.cost + _FLAT:
                    return there._replace(is_smooth_minimum=False)
    return None


def _refuse_runaway(search: Search, found: Found, has_rested: bool) -> None:
    """Pushes on each parameter that has travelled, and fits the others again.

    Until the search has come to rest, only logarithms that have gone far are under suspicion.
    """
    family = search.family
    travel = family.steps_between(found.start, found.point)
    if found.is_level:  # it may have started far out
        ordinary = np.array(list(family.ordinary_points[0].values()))
        outwards = np.sign(family.steps_between(ordinary, found.point)) * _PUSH
        travel = np.where(family.is_relative & (np.abs(travel) < _PUSH), outwards, travel)
    distances = np.where(family.is_relative, np.abs(travel), 0.0)
    # A push on a parameter without bounds must clear any level stretch, as between two medians.
    pushes = np.where(family.is_relative, _PUSH, np.abs(travel) + np.abs(search.scales(found, 0.1)))
    for place in np.argsort(-distances).tolist():
        if not travel[place] or not (has_rested or distances[place] > 2 * _PUSH):
            continue
        if distances[place] < _RUNAWAY:
            pushed = family.moved(found.point, travel * (pushes[place] / abs(travel[place])))
            further = _refitted(search, place, pushed[place], [found.point, pushed])
            # Along a level valley, a search that lost its way proves nothing.
            is_sure = further.is_smooth_minimum or not found.is_level or distances[place] <= _PUSH
            if is_sure and further.cost > found.cost + _FLAT:
                continue
        limit = family.ranges[place][bool(travel[place] > 0)]
        trend = "grows" if limit == math.inf else "falls" if limit == -math.inf else None
        raise _runaway(family, family.free[place].name, trend or f"nears {limit:g}")


def _refitted(search: Search, place: int, value: float, guesses: list[Reals]) -> Found:
    """The best point with one parameter set to a value."""
    others = search.within(search.family.fixing(**{search.family.free[place].name: float(value)}))
    starts = others.ranked(np.delete(guess, place) for guess in guesses)
    if not starts:
        return Found(math.inf, guesses[0], guesses[0])
    found = others.descend(starts[0])
    point = np.insert(found.point, place, value)
    return found._replace(point=point, start=point)


def _shown(values: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value:.6g}" for name, value in values.items())


def _impossible(family: Family, search: Search) -> ValueError:
    fixed = f" with {_shown(dict(family.fixed))}" if family.fixed else ""
    error = ValueError(
        f"found no {family.name}{fixed} under which all the data are possible; check them against "
        "its support, or choose another family"
    )
    error.__cause__ = search.last_error
    return error


def _runaway(family: Family, name: str, trend: str) -> ValueError:
    return ValueError(
        f"the likelihood of {family.name} has no maximum: it keeps rising as {name} {trend}; "
        f"fix {name}, or choose another family"
    )


def _unsettled(family: Family, found: Found) -> ValueError:
    return ValueError(
        f"the search for the most likely {family.name} did not converge, and stopped at "
        f"{_shown(family.named(found.point))}; fix a parameter, or choose another family"
    )
