"""How a distribution pickles when the function that made it does not: as its quantile table."""

import pickle
from typing import Any

import numpy as np

from rvc._model import Recipe
from rvc._state import FORMAT, check_format
from rvc.distributions._base import Reals
from rvc.distributions.tabular import _keys
from rvc.distributions.tabular._numerical import Numerical
from rvc.distributions.tabular._pieces import MOST_PIECES, TERMS, Pieces


class FromFunction(Numerical):
    """Whatever the function does not give is read from the table."""

    def _made_from(self, name: str, method: str | None, **arguments: Any) -> None:
        given = {key: value for key, value in arguments.items() if value is not None}
        self._define(method, "inversion", **given)
        self._recipe = Recipe(None, name, given)

    def _stored(self) -> dict[str, Any]:
        table = self._table
        return {
            "text": repr(self),
            "support": self._support,
            "starts": table.starts.astype("<i8").tobytes(),
            "rows": table.rows.astype("<f8").tobytes(),
            "origin": table.origin,
            "u_error": self.u_error,
            "atoms": self._atoms,
            "moments": self._moments,
        }

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            pickle.dumps(dict(self._params))
        except Exception:  # a lambda, a closure, or anything that holds one
            if self._pieces is not None:
                return restore, (FORMAT, self._stored())
        return super().__reduce__()


class Tabled(FromFunction):
    """A law whose functions all come from its table, unless a subclass knows better."""

    def _breaks(self) -> Reals:
        return np.empty(0) if self._discrete else self._table.atoms()

    def _log_density(self, x: Reals) -> Reals:
        below, above, density = self._table.locate(x)
        if self._discrete:
            below_before, above_before, _ = self._table.locate(x - 1)
            density = np.where(below < 0.5, below - below_before, above_before - above).clip(0)
        return np.log(np.where(self._inside(x), density, 0.0))

    def _cdf(self, x: Reals) -> Reals:
        return self._table.locate(x)[0]

    def _sf(self, x: Reals) -> Reals:
        return self._table.locate(x)[1]

    def _ppf(self, u: Reals) -> Reals:
        return self._with_ends(self._table.quantile(_keys.key_of(u, 1 - u)), u, upper=False)

    def _isf(self, u: Reals) -> Reals:
        return self._with_ends(self._table.quantile(_keys.key_of(1 - u, u)), u, upper=True)


class Restored(Tabled):
    def __init__(self, stored: dict[str, Any]) -> None:
        starts = np.frombuffer(stored["starts"], "<i8").astype(np.int64)
        rows = np.frombuffer(stored["rows"], "<f8").astype(np.float64)
        if not (
            len(rows) == TERMS * len(starts) > 0
            and len(starts) <= MOST_PIECES
            and starts[0] == _keys.FIRST
            and starts[-1] <= _keys.LAST
            and np.all(starts[:-1] < starts[1:])
            and np.isfinite(rows).all()
        ):
            raise ValueError("the quantile table in this pickle is damaged")
        self._define(None, "inversion", support=stored["support"])
        self._recipe = Recipe(None, "restore", stored)
        self._source, self._support, self._atoms = stored, stored["support"], stored["atoms"]
        self._pieces = Pieces(starts, rows.reshape(-1, TERMS), stored["u_error"], stored["origin"])
        self._discrete, self._moments = stored["origin"] is not None, stored["moments"]
        self._sampler = self._pieces.sampler()

    def __repr__(self) -> str:
        return f"<the table of {self._source['text']}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (FORMAT, self._source)


def restore(version: int, stored: dict[str, Any]) -> Restored:
    """Stored pickles name this function, so it must stay where it is."""
    check_format(version, "pickle")
    return Restored(stored)
