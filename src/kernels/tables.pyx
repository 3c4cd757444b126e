"""The kernels that read a table: piecewise quantiles, alias columns, values and segments."""

from libc.math cimport floor, sqrt
from libc.stdint cimport int32_t, int64_t, uint8_t

from common.bits cimport (
    Reals, Wholes, Words, as_double, as_word, larger, multiply_high, prefetch, smaller
)
from common.kernel cimport Node, draw
from common.words cimport fold, lower

include "common/registry.pxi"


cdef inline word key_of(word w) noexcept nogil:
    """Rises with the word, by 2**52 for each halving of the nearer tail. See `_keys.py`."""
    cdef word from_end = as_word(lower(fold(w))) - 0x3BE0000000000000ULL
    return 0x0800000000000000ULL - from_end if w >> 63 else from_end


cdef void evaluate_pieces(
    const Node* node, const word* w, RealOut out, Py_ssize_t n
) noexcept nogil:
    cdef const word* starts = <const word*>node.table[0]
    cdef const double* rows = <const double*>node.table[1]
    cdef const uint8_t* shifts = <const uint8_t*>node.table[2]
    cdef const int32_t* guide = <const int32_t*>node.table[3]
    cdef int64_t guide_shift = node.whole[0]
    cdef Words keys
    cdef Wholes first
    cdef Py_ssize_t i, piece, left, half
    cdef double s, rise
    for i in range(n):
        keys[i] = key_of(w[i])
    for i in range(n):
        piece = guide[keys[i] >> guide_shift]
        if starts[piece + 1] <= keys[i]:
            left = guide[(keys[i] >> guide_shift) + 1] - piece + 1
            while left > 1:
                half = left >> 1
                piece += half if starts[piece + half] <= keys[i] else 0
                left -= half
        first[i] = 8 * piece
        keys[i] <<= shifts[piece]
    for i in range(n):
        # With 46 bits of s, one step outweighs the polynomial's rounding, so values never fall.
        s = as_double((keys[i] >> 18 << 6) | 0x3FF0000000000000ULL) - 1.0
        piece = first[i]
        rise = rows[piece + 5] + s * (rows[piece + 6] + s * rows[piece + 7])
        rise = rows[piece + 2] + s * (rows[piece + 3] + s * (rows[piece + 4] + s * rise))
        out[i] = smaller(rows[piece] + s * (rows[piece + 1] + s * rise), rows[piece + 8])


cdef int real_quantile(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    evaluate_pieces(node, w, <double*>out, n)
    return 0


cdef int whole_quantile(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    cdef Reals smooth
    cdef int64_t origin = node.whole[1]
    cdef Py_ssize_t i
    evaluate_pieces(node, w, smooth, n)
    for i in range(n):
        (<int64_t*>out)[i] = origin + <int64_t>floor(smooth[i])
    return 0


cdef int alias(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """Walker (1977). A cell holds its threshold above the mask and its alias within it."""
    cdef const word* cells = <const word*>node.table[0]
    cdef word columns = node.length[0], mask = node.whole[0], other
    cdef WholeOut chosen = <int64_t*>out
    cdef Words found
    cdef Py_ssize_t i
    for i in range(n):
        chosen[i] = multiply_high(w[i], columns)
        prefetch(cells + chosen[i])
    for i in range(n):
        found[i] = cells[chosen[i]]
    for i in range(n):
        other = found[i] & mask
        chosen[i] = chosen[i] if w[i] * columns < found[i] - other else <int64_t>other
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
define_tile("real_lookup", REAL, lookup)
define_tile("whole_lookup", WHOLE, lookup)
define_tile("interpolated", REAL, interpolated)
define_tile("segments", REAL, segments)
