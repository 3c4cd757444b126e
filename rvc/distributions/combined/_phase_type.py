"""Times to absorption in a finite Markov chain."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rvc._core import _limits
from rvc._core._arrays import Reals, as_reals, finite_vector, refuse_first
from rvc._core._model import Method
from rvc._native import _builds
from rvc._native.sampler import Sampler
from rvc._numerics._batches import in_blocks
from rvc.distributions._structure import NO_ATOMS, Atoms
from rvc.distributions.combined._composite import INVERSION, Composite

_KERNEL = _builds.load("tables").KERNELS["phase_type"]
_FEW_JUMPS = 1000  # for a value; with more, a table pays within some thousands of values
_ROUNDING = 1e-12  # of a sum, relative to its largest term


class PhaseType(Composite):
    """The time until a Markov chain leaves its transient phases.

    Parameters
    ----------
    initial : array_like
        The chance of starting in each phase. What it lacks of 1 is an atom at 0.
    generator : array_like
        The rates between the phases, with minus each phase's total rate on the diagonal. What a
        row lacks of summing to 0 is its rate of absorption.
    method : {"markov-chain", "inversion"}, optional
        The default follows the chain, unless it makes so many jumps that a table is quicker.

    Examples
    --------
    >>> import rvc
    >>> coxian = rvc.PhaseType([1, 0], [[-3, 2], [0, -0.5]])
    >>> round(coxian.mean(), 4)
    1.6667
    """

    methods = MappingProxyType(
        {"markov-chain": Method("Neuts and Pagano (1981)"), "inversion": INVERSION}
    )

    def __init__(
        self, initial: ArrayLike, generator: ArrayLike, *, method: str | None = None
    ) -> None:
        start, rates = _checked(initial, generator)
        self._define(method, "markov-chain", initial=start, generator=rates)
        start_rounding, rate_rounding = _rounding_of(initial), _rounding_of(generator)
        total = math.fsum(start)
        if not 0 < total <= 1 + start_rounding:
            raise ValueError(f"initial must have a sum in (0, 1], got {total!r}")
        self._at_zero = 1 - total if total < 1 - start_rounding else 0.0
        self._atoms = self._at_zero > 0
        exits = _exit_rates(rates, rate_rounding)
        jumps = rates - np.diag(np.diag(rates))
        visited = _reachable(jumps > 0, start > 0)
        trapped = visited & ~_reachable(jumps.T > 0, exits > 0)
        if trapped.any():
            raise ValueError(
                "generator must lead to absorption from every phase that can be visited, but "
                f"never does from phase {np.argmax(trapped)}"
            )
        self._start = start[visited] / (1.0 if self._atoms else total)
        self._jumps, self._exits = jumps[np.ix_(visited, visited)], exits[visited]
        self._leaving = np.array([math.fsum(row) for row in self._jumps]) + self._exits
        self._sampler = self._chosen_sampler()

    def _chosen_sampler(self) -> Sampler:
        # From the worst phase, since a rare start there would still stall a draw.
        jumps, most = float(self._until_absorbed(self._leaving).max()), _limits.STEPS_PER_VALUE
        if self._asked_method is None:
            # A table takes longer to build the more phases there are.
            if not jumps <= min(max(_FEW_JUMPS, len(self._exits) ** 2), most):
                self._method = "inversion"
        elif self._method == "markov-chain" and not jumps <= most:
            raise ValueError(
                f"method 'markov-chain' allows at most {most} expected jumps from any phase, "
                f"got {jumps:.3g}; use method='inversion'"
            )
        if self._method == "inversion":
            return self._inverse
        rows = np.vstack(
            [np.column_stack([self._jumps, self._exits]), [*self._start, self._at_zero]]
        )
        sums = np.cumsum(rows, axis=1)
        thresholds = (sums[:, :-1] / sums[:, -1:] * 2.0**63).astype(np.uint64)
        return Sampler(_KERNEL, tables=[1 / self._leaving, thresholds])

    def _until_absorbed(self, reward: Reals) -> Reals:
        """The expected total, from each phase, of a reward earned at these rates.

        Eliminates phases without a subtraction, so rare exits keep their digits: Grassmann, Taksar
        and Heyman (1985), "Regenerative analysis and steady state distributions for Markov chains".
        """
        jumps, exits, reward = self._jumps.copy(), self._exits.copy(), reward.copy()
        leaving, total = np.empty(len(exits)), np.empty(len(exits))
        with np.errstate(all="ignore"):
            for k in reversed(range(len(exits))):
                leaving[k] = jumps[k, :k].sum() + exits[k]
                share = jumps[:k, k] / leaving[k]
                jumps[:k, :k] += np.outer(share, jumps[k, :k])
                exits[:k] += share * exits[k]
                reward[:k] += share * reward[k]
            for k in range(len(exits)):
                total[k] = (reward[k] + (jumps[k, :k] * total[:k]).sum()) / leaving[k]
        return total

    @cached_property
    def _moments(self) -> tuple[float, float]:
        times = self._until_absorbed(np.ones(len(self._exits)))
        mean = float(self._start @ times)
        return mean, 2 * float(self._start @ self._until_absorbed(times)) - mean * mean

    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def _series(self, state: Reals) -> Iterator[Reals]:
        """After t <= 1 ticks of the fastest phase's clock, a state is exp(-t) times this series.

        A state ends with the chance of absorption. Uniformisation, Jensen (1953), adds only
        positive terms, so small chances stay accurate.
        """
        fastest, phases = self._leaving.max(), len(self._exits)
        step = np.eye(phases + 1)
        step[:-1, :-1] = (self._jumps + np.diag(fastest - self._leaving)) / fastest
        step[:-1, -1] = self._exits / fastest
        for k in range(1, min(phases + 20, 180)):
            yield state
            state = state @ step / k

    @cached_property
    def _first_tick(self) -> Reals:
        return np.array(list(self._series(np.append(self._start, self._at_zero))))

    @cached_property
    def _doublings(self) -> list[tuple[Reals, float, Reals]]:
        """For 1, 2, 4 ... ticks: the transitions, the log of their scale, and the absorptions."""
        phases = len(self._exits)
        first = reduce(np.add, self._series(np.eye(phases + 1)[:-1])) / math.e
        moves, scale, absorbed = first[:, :-1], 0.0, first[:, -1]
        doublings: list[tuple[Reals, float, Reals]] = []
        while scale > -1e15 and len(doublings) < 1000:
            doublings.append((moves, scale, absorbed))
            absorbed = absorbed + math.exp(scale) * (moves @ absorbed)
            moves, scale = moves @ moves, 2 * scale
            # Squaring doubles the rounding of a row's sum, which the absorptions know better.
            alive = absorbed < 0.5
            moves[alive] *= ((1 - absorbed) / moves.sum(axis=1) * np.exp(-scale))[alive, None]
            if not moves.max() > 0:
                break
            moves, scale = moves / moves.max(), scale + math.log(moves.max())
        return doublings

    def _at_times(self, x: Reals) -> tuple[Reals, Reals, Reals]:
        """The cdf, the log sf and the log density."""
        ticks = np.maximum(x, 0.0) * self._leaving.max()
        over = ticks >= 2.0 ** len(self._doublings)
        part, whole = np.modf(np.where(over, 0.0, ticks))
        powers = np.vander(part, len(self._first_tick), increasing=True)
        state = powers @ self._first_tick * np.exp(-part)[:, None]
        state, absorbed, scales = state[:, :-1], state[:, -1], np.zeros(len(x))
        ones = np.ones(len(self._exits))
        for moves, scale, absorbs in self._doublings:
            if not whole.any():
                break
            half = np.floor(whole / 2)
            whole, rows = half, np.flatnonzero(whole > 2 * half)
            if not len(rows):
                continue
            absorbed[rows] += np.exp(scales[rows]) * (state[rows] @ absorbs)
            moved = state[rows] @ moves
            size = np.maximum(moved @ ones, 1e-300)
            state[rows], scales[rows] = moved / size[:, None], scales[rows] + scale + np.log(size)
        scales[over], absorbed[over] = -math.inf, 1.0
        return absorbed, scales + np.log(state @ ones), scales + np.log(state @ self._exits)

    def _each(self, x: Reals, pick: Callable[[Reals, Reals, Reals], Reals], early: float) -> Reals:
        values = in_blocks(lambda part: pick(*self._at_times(part)), x, len(self._exits))
        return np.where(x < 0, early, values)

    def _tail(self, x: Reals, upper: bool) -> Reals:
        def pick(cdf: Reals, log_sf: Reals, _: Reals) -> Reals:
            if upper:
                return np.where(cdf < 0.5, 1 - cdf, np.exp(log_sf))
            return np.where(cdf < 0.5, cdf, -np.expm1(log_sf))

        return self._each(x, pick, upper)

    def _log_faint_tail(self, x: Reals, upper: bool) -> Reals:
        if upper:
            return self._each(x, lambda cdf, log_sf, _: log_sf, 0.0)
        return super()._log_faint_tail(x, upper)

    def _atoms_within(self, low: float, high: float) -> Atoms:
        if self._atoms and low <= 0 <= high:
            return Atoms(np.zeros(1), np.log([self._at_zero]))
        return NO_ATOMS

    @cached_property
    def _inherited_landmarks(self) -> Reals:
        """A path through k phases makes a lump at least 1 / sqrt(k) of its own length wide."""
        slowest = self._until_absorbed(np.ones(len(self._exits))).max()
        first, last = math.log(0.1 / self._leaving.max()), math.log(min(50 * slowest, 1e300))
        return np.exp(np.arange(first, last, 1 / math.sqrt(len(self._exits))))

    def _log_density(self, x: Reals) -> Reals:
        return self._each(x, lambda cdf, log_sf, log_density: log_density, -math.inf)


def _checked(initial: ArrayLike, generator: ArrayLike) -> tuple[Reals, Reals]:
    start = finite_vector("initial", initial)
    refuse_first("initial", start, (start < 0) | (start > 1 + 1e-6), "from 0 to 1")
    rates = np.array(as_reals("generator", generator), order="C")
    if rates.shape != (len(start), len(start)):
        raise ValueError(
            f"generator must have a row and a column for each of the {len(start)} phases of "
            f"initial, got shape {rates.shape}"
        )
    refuse_first("generator", rates, ~(np.abs(rates) < 1e300), "finite, and below 1e300 in size")
    diagonal = np.eye(len(start), dtype=bool)
    refuse_first("generator", rates, ~diagonal & (rates < 0), ">= 0, being off the diagonal")
    refuse_first("generator", rates, diagonal & (rates > -1e-300), "< 0, being on the diagonal")
    return start, rates


def _rounding_of(given: Any) -> float:
    return 1e-6 if np.asarray(given).dtype == np.float32 else _ROUNDING


def _exit_rates(rates: Reals, rounding: float) -> Reals:
    exits = -np.array([math.fsum(row) for row in rates])
    slack = -rounding * np.diag(rates)
    if np.any(exits < -slack):
        row = int(np.argmax(exits < -slack))
        raise ValueError(f"generator[{row}] must have a sum <= 0, got {-exits.item(row)!r}")
    return np.where(exits > slack / 1000, exits, 0.0)


def _reachable(links: NDArray[np.bool_], origins: NDArray[np.bool_]) -> NDArray[np.bool_]:
    found, new = origins.copy(), origins
    while new.any():
        new = links[new].any(axis=0) & ~found
        found |= new
    return found
