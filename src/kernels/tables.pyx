"""The kernels that read a table: quantile pieces, alias columns, values, segments and phases."""

from libc.math cimport fabs, floor, ldexp, sqrt
from libc.stdint cimport int64_t, uint8_t, uint32_t

from common.bits cimport Reals, Wholes, Words, as_double, as_word, larger, smaller
from common.constants cimport BELOW_TWO_TO_64
from common.kernel cimport Cursor, Node, Value, cursor_at, draw, next_side_word, next_word
from common.loops cimport evaluate_rows
from common.parts cimport step_part
from common.words cimport (
    CURSOR_KEYS, exponential_of, exponentials_of, first_key, fold, lower, side_word, unit
)

include "common/registry.pxi"
include "tables/phases.pxi"
include "tables/pieces.pxi"


cdef int alias(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """Walker (1977). A cell holds its threshold above the mask and its alias within it."""
    cdef const word* cells = <const word*>node.table[0]
    cdef word columns = <uint32_t>node.length[0], mask = node.whole[0], low, high, other
    cdef WholeOut chosen = <int64_t*>out
    cdef Words found, heights
    cdef Py_ssize_t i
    for i in range(n):  # the 96-bit product, in halves that vectorise
        low = <uint32_t>w[i] * columns
        high = (w[i] >> 32) * columns + (low >> 32)
        chosen[i] = high >> 32
        heights[i] = high << 32 | <uint32_t>low
    for i in range(n):
        found[i] = cells[chosen[i]]
    for i in range(n):
        other = found[i] & mask
        chosen[i] = chosen[i] if heights[i] < found[i] - other else <int64_t>other
    return 0


cdef int lookup(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """The 64-bit value at the index that the child draws."""
    cdef const word* values = <const word*>node.table[0]
    cdef Wholes index
    cdef Py_ssize_t i
    draw(node.children[0], w, index, n)
    for i in range(n):
        (<word*>out)[i] = values[index[i]]
    return 0


cdef int lookup_step(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """The same for one value, so that a replay reaches the child."""
    step_part(node.children[0], cursor, out)
    out.whole = (<const int64_t*>node.table[0])[out.whole]
    return 0


cdef inline double between(double low, double high, double share) noexcept nogil:
    return smaller(low + share * (high - low), high)


cdef int interpolated(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """Inversion where every gap between sorted knots is equally likely."""
    cdef const double* knots = <const double*>node.table[0]
    cdef int64_t gaps = node.length[0] - 1, gap
    cdef RealOut values = <double*>out
    cdef double position
    cdef Py_ssize_t i
    for i in range(n):
        position = lower(w[i]) * gaps
        gap = min(<int64_t>position, gaps - 1)
        values[i] = between(knots[gap], knots[gap + 1], position - gap)
    return 0


cdef int segments(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """Inversion of a density that is linear on each segment. The child inverts their masses."""
    cdef const double* knots = <const double*>node.table[0]
    cdef const double* below = <const double*>node.table[1]
    cdef const double* tilts = <const double*>node.table[2]  # density at the start over its mean
    cdef RealOut values = <double*>out
    cdef Wholes index
    cdef Reals share
    cdef double mass, tilt, root
    cdef Py_ssize_t i
    draw(node.children[0], w, index, n)
    for i in range(n):
        mass = larger(below[index[i] + 1] - below[index[i]], 1e-300)
        share[i] = smaller(larger((lower(w[i]) - below[index[i]]) / mass, 0.0), 1.0)
    if node.length[2]:
        for i in range(n):
            # The root of tilt * s + (1 - tilt) * s**2 = share, in a form that never cancels.
            tilt = tilts[index[i]]
            root = sqrt(tilt * tilt * (1.0 - share[i]) + (2.0 - tilt) * (2.0 - tilt) * share[i])
            share[i] = 2.0 * share[i] / larger(tilt + root, 1e-300)
    for i in range(n):
        values[i] = between(knots[index[i]], knots[index[i] + 1], share[i])
    return 0


define_tile("real_quantile", REAL, real_quantile)
define_tile("whole_quantile", WHOLE, whole_quantile)
define_tile("alias", WHOLE, alias)
define_tile("real_lookup", REAL, lookup).step = lookup_step
define_tile("whole_lookup", WHOLE, lookup).step = lookup_step
define_tile("interpolated", REAL, interpolated)
define_tile("segments", REAL, segments)
