from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Reals: TypeAlias = NDArray[np.float64]

KERNELS: dict[str, object]
PIECE_PROBES: tuple[int, ...]

def alias_cells(weights: _Reals) -> tuple[NDArray[np.uint64], int]: ...
def fit_pieces(quantiles: _Reals, rounding: float) -> tuple[_Reals, _Reals]: ...
def fit_panels(
    logs: _Reals, to_series: _Reals, widths: _Reals, check_at: _Reals | None
) -> tuple[_Reals, _Reals]: ...
def panel_shares(series: _Reals, rows: NDArray[np.intp], z: _Reals) -> _Reals: ...
def panel_marks(series: _Reals) -> _Reals: ...
def panel_quantiles(
    panels: _Reals,
    rows: NDArray[np.intp],
    series: _Reals,
    marks: _Reals,
    chosen: NDArray[np.intp],
    outer: _Reals,
    upper: bool,
) -> _Reals: ...
def guide_pieces(
    starts: NDArray[np.int64], guide_shift: int
) -> tuple[NDArray[np.uint8], NDArray[np.uint32]]: ...
