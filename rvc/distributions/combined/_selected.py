"""What mixtures and extremes share: each value is that of one of the parts."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from rvc._core import _limits
from rvc._native.sampler import Sampler
from rvc.distributions._base import Distribution
from rvc.distributions.combined._chances import atoms_within
from rvc.distributions.combined._composite import Composite, ends_far
from rvc.distributions.combined._samplers import selection_sampler

_HALVINGS = 64  # of a range of words


class Selected(Composite):
    _has_seams = True

    @cached_property
    def _inverse_steps(self) -> int:
        if not self._defies_tables or atoms_within(self) is not None:
            return 1
        return _search_steps([part._inverse_steps for part in self._parts])

    def _selection(self, name: str = "sum", chances: Iterable[float] = ()) -> Sampler | None:
        """Its quantile kernel on the integers, by a search of its parts' own."""
        self._afford(self._inverse_steps)
        inverses, counts = zip(*map(compiled_inverse, self._parts), strict=True)
        self._afford(steps := _search_steps(counts))
        search = selection_sampler(list(inverses), steps, name, chances)
        if search is None and ends_far(self):
            raise ValueError(
                f"the quantiles of {self!r} lie between doubles, and a part has no table in which "
                "to search them; shift it nearer 0, or use sample, which works as it is"
            )
        return search

    def _afford(self, steps: int) -> None:
        if steps > (most := _limits.STEPS_PER_VALUE):
            raise ValueError(
                f"an exact quantile of {self!r} would take {steps} steps, over the limit {most}; "
                "mix, compare or nest fewer laws of wide integers, or multiply one by 1.0"
            )


def _search_steps(of_parts: Sequence[int]) -> int:
    """Each halving of one part's range also compares all the parts, about eight to a step."""
    return _HALVINGS * (sum(of_parts) + len(of_parts) ** 2 // 8)


def compiled_inverse(d: Distribution) -> tuple[Sampler, int]:
    """A quantile kernel and its steps. Where no table holds d, a search may do without Python."""
    if d._inverse.calls_python and isinstance(d, Selected) and (search := d._inverse_from_parts()):
        return search, _search_steps([part._inverse_steps for part in d._parts])
    return d._inverse, d._inverse_steps
