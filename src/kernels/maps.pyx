"""Samplers that change or join the words and values of other samplers, element by element."""

from libc.stdint cimport int64_t
from libc.string cimport memset

from common.bits cimport (
    TILE, Reals, Wholes, Words, larger, multiply_high, nearest_whole, smaller
)
from common.elementary cimport expm1
from common.kernel cimport Cursor, Node, Value, cursor_at, draw, next_side_word, next_word
from common.parts cimport draw_part, step_part
from common.words cimport fine_exponential_of, side_word

include "common/registry.pxi"


cdef void define_both(str name, TileDraw tile, StepDraw step=NULL) except *:
    """Bulk draws run the tile; a step, if there is one, serves `replay`."""
    define_tile(f"real_{name}", REAL, tile).step = step
    define_tile(f"whole_{name}", WHOLE, tile).step = step


include "maps/values.pxi"
include "maps/levels.pxi"
include "maps/joins.pxi"
