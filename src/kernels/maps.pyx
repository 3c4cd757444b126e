"""Samplers that change or join the words and values of other samplers, element by element."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport sqrt
from libc.stdint cimport INT64_MAX, INT64_MIN, UINT64_MAX, int64_t, uint16_t
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from common.bits cimport (
    TILE, Reals, Wholes, Words, as_word, larger, multiply_high, nearest_whole, smaller, to_double
)
from common.elementary cimport exp, expm1, log
from common.kernel cimport Cursor, Node, Value, draw, next_word
from common.parts cimport draw_wide
from common.words cimport CURSOR_KEYS, derive, first_key, fine_exponential_of, side_word

include "common/registry.pxi"


cdef void define_both(str name, TileDraw tile, StepDraw step=NULL) except *:
    """Bulk draws run the tile; a step, if there is one, serves `replay`."""
    define_tile(f"real_{name}", REAL, tile).step = step
    define_tile(f"whole_{name}", WHOLE, tile).step = step


include "maps/nesting.pxi"
include "maps/values.pxi"
include "maps/levels.pxi"
include "maps/joins.pxi"
include "maps/mixtures.pxi"
include "maps/selection.pxi"
include "maps/compound.pxi"
