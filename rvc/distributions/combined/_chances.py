"""Probabilities of any distribution's intervals and atoms, exact also for integers beyond 2**53."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rvc._core._arrays import Reals
from rvc._numerics._batches import before, double_at_least, double_at_most, log_sum
from rvc.distributions._base import Distribution
from rvc.distributions._structure import EXACT_INTEGERS, Atoms

_RUN = 2**14  # integers that are quick to list
_CUTS = 8  # neighbouring doubles among which a tail is cut
# The probability between two doubles: one that no table need resolve, and one that rounding must
# not move, which is ten times that of any Poisson law at its mode.
SLIGHT_GRAIN, COARSE_GRAIN = 1e-12, 5e-6
UNDERFLOW = 1e-280  # below it, a probability may have lost digits


def at(function: Callable[[Reals], Reals], x: float) -> float:
    """A hook's value at one point."""
    with np.errstate(all="ignore"):
        return float(function(np.array([x], float))[0])


def has_atoms(d: Distribution) -> bool:
    return d._discrete or d._atoms


def tail(d: Distribution, x: Reals, upper: bool) -> Reals:
    """P(X > x) if `upper`, else P(X <= x)."""
    return d._sf(x) if upper else d._cdf(x)


def log_tail(d: Distribution, x: Reals, upper: bool) -> Reals:
    return d._logsf(x) if upper else d._logcdf(x)


def chance_between(d: Distribution, low: Any, high: Any) -> Reals:
    """P(low < X <= high), from the tail that keeps more digits."""
    low, high = np.atleast_1d(np.asarray(low, float), np.asarray(high, float))
    above, below = d._sf(low), d._cdf(high)
    return np.maximum(np.where(above < below, above - d._sf(high), below - d._cdf(low)), 0.0)


def nearer_tail(d: Distribution, low: float, high: float) -> float:
    """The probability from which `chance_between` subtracts, and whose rounding it carries."""
    return min(at(d._sf, low), at(d._cdf, high))


def edges_of(d: Distribution) -> Reals:
    """Its breakpoints and the finite ends of its support, ascending. A discrete law has none."""
    if d._discrete:
        return np.empty(0)
    points = np.append(d._breakpoints(), np.asarray(d.support(), float))
    return np.unique(points[np.isfinite(points)])


def _are_huge(values: NDArray[Any]) -> bool:
    return values.dtype.kind == "i" and bool(np.any(np.abs(values / EXACT_INTEGERS) > 0.99))


def log_tail_at(d: Distribution, values: NDArray[Any], upper: bool, strict: bool = False) -> Reals:
    """`log_tail` at doubles or int64 values, or if `strict`, just below them."""
    if _are_huge(values):
        low, high = double_at_most(int(values.min()) - 1), double_at_least(int(values.max()))
        # A list of the whole tail needs no double at all; else one stands for what lies beyond.
        outside, atoms = (
            -math.inf,
            atoms_within(d, *((low, math.inf) if upper else (-math.inf, high))),
        )
        if atoms is None or atoms.log_omitted > log_sum(atoms.logs) + math.log(2.0**-53):
            outside, atoms = _cut_tail(d, low, high, upper)
        if atoms is not None:
            order = -1 if upper else 1
            sums = np.logaddexp.accumulate(np.append(outside, atoms.logs[::order]))[::order]
            return sums[np.searchsorted(atoms.values, values, "left" if strict else "right")]
    x = values.astype(float)
    logs = log_tail(d, before(x) if strict else x, upper)
    return _mended(d, values, logs, lambda run: log_tail_at(d, run, upper, strict))


def _cut_tail(d: Distribution, low: float, high: float, upper: bool) -> tuple[float, Atoms | None]:
    """The log tail past a double just beyond low or high, and the atoms from there to the other.

    A table rounds its values to doubles, and would have one that rounds to the cut counted twice
    or never. So the cut is where the atoms are slightest.
    """
    near = high if upper else low
    cuts = near + (1 if upper else -1) * max(math.ulp(near), 1.0) * np.arange(_CUTS + 1)
    atoms = atoms_within(d, int(min(low, cuts[-1])) + 1, max(high, cuts[-1].item()))
    if atoms is None:
        return -math.inf, None
    rounded = atoms.values.astype(float)
    cut = min(cuts[:-1], key=lambda cut: atoms.logs[rounded == cut].max(initial=-math.inf))
    kept = (atoms.values <= int(cut)) == upper
    inside = atoms._replace(values=atoms.values[kept], logs=atoms.logs[kept])
    return log_tail(d, np.array([cut]), upper).item(), inside


def _mended(
    d: Distribution, values: NDArray[Any], logs: Reals, exact: Callable[[NDArray[Any]], Reals]
) -> Reals:
    """Huge integers too far apart to list together are asked in runs, where doubles fail."""
    if not _are_huge(values) or int(values.max()) - int(values.min()) < _RUN:
        return logs
    x = values.astype(float)
    if np.all(x.astype(np.int64) == values):
        return logs
    low, high = x - 2 * np.spacing(np.abs(x)), x + 2 * np.spacing(np.abs(x))
    grain, nearer = chance_between(d, low, high), np.minimum(d._sf(low), d._cdf(high))
    is_coarse = (grain > SLIGHT_GRAIN) & (grain > COARSE_GRAIN * nearer)
    runs = values // _RUN
    for run in np.unique(runs[is_coarse & (np.abs(x) >= EXACT_INTEGERS)]):
        logs[runs == run] = exact(values[runs == run])
    return logs


def logs_in(atoms: Atoms, values: NDArray[Any]) -> Reals:
    """The log probability that a list gives each value."""
    places = np.searchsorted(atoms.values, values)
    found = np.append(atoms.values, values[:1])[places] == values
    return np.where(found, np.append(atoms.logs, -math.inf)[places], -math.inf)


def log_chance_at(d: Distribution, values: NDArray[Any]) -> Reals:
    """A discrete law's log pmf at doubles or int64 values."""
    atoms = d._atoms_within(int(values.min()), int(values.max())) if _are_huge(values) else None
    if atoms is not None:
        return logs_in(atoms, values)
    logs = d._log_density(values.astype(float))
    return _mended(d, values, logs, lambda run: log_chance_at(d, run))


def atoms_within(d: Distribution, low: float = -math.inf, high: float = math.inf) -> Atoms | None:
    """The law's hook, for bounds of any kind."""
    if d._integer:
        low = low if math.isinf(low) else math.ceil(low)
        high = high if math.isinf(high) else math.floor(high)
    if low > high or low == math.inf or high == -math.inf:
        return merged([], [], d._integer)
    with np.errstate(all="ignore"):
        return d._atoms_within(low, high)


def merged(
    values: Iterable[Any], logs: Iterable[Any], integer: bool, log_omitted: float = -math.inf
) -> Atoms:
    """From lists of values in any order, which may repeat or be impossible."""
    kind = np.int64 if integer else np.float64
    every = np.concatenate([np.empty(0, kind), *(np.asarray(part, kind) for part in values)])
    chances = np.concatenate([np.empty(0), *logs])
    order = np.flatnonzero(chances > -math.inf)
    order = order[np.argsort(every[order], kind="stable")]
    every, chances = every[order], chances[order]
    firsts = np.flatnonzero(np.append(True, every[1:] != every[:-1]))
    if len(firsts) < len(every):
        every, chances = every[firsts], np.logaddexp.reduceat(chances, firsts)
    return Atoms(every, chances, log_omitted)


def distinct_features(places: Reals, widths: Reals) -> Reals:
    """One of these places in each eighth of their own width, so that dense ones cost no more."""
    kept = np.isfinite(places) & (widths > 0)
    places, exponents = places[kept], np.frexp(widths[kept])[1]
    cells = np.floor(np.ldexp(places, 3 - exponents)) + 1j * exponents
    return np.unique(places[np.unique(cells, return_index=True)[1]])


def spacings(points: Reals) -> Reals:
    """The distance from each of some ascending points to the nearest other."""
    gaps = np.diff(points, prepend=-math.inf, append=math.inf)
    nearest = np.minimum(gaps[:-1], gaps[1:])
    return np.where(nearest < math.inf, nearest, np.spacing(np.abs(points)))
