"""The passes that turn independent normals into correlated values of any law.

The product's bits depend on neither the batch nor the CPU, as those of BLAS do: each sum runs in
the order of its index, and a lane of a register holds one vector.
"""

from cpython.pycapsule cimport PyCapsule_New

from common.bits cimport Words, as_double
from common.kernel cimport Node, draw
from common.normal_functions cimport normal_word
from common.product cimport LANES, Factor

include "common/registry.pxi"

cdef enum:
    ROWS = 4  # sums in flight, to hide the latency of an addition


cdef inline void multiply_block(
    const Factor* factor, Py_ssize_t top, const double* z, double* out, Py_ssize_t width
) noexcept nogil:
    cdef double sums[ROWS][LANES]
    cdef const double* rows[ROWS]
    cdef Py_ssize_t d = factor.dimension, count = min(d - top, ROWS), k
    cdef int row, lane
    for row in range(ROWS):
        rows[row] = factor.entries + min(top + row, d - 1) * factor.down
        for lane in range(LANES):
            sums[row][lane] = 0.0
    for k in range(top + count if factor.triangular else d):
        for row in range(ROWS):
            for lane in range(LANES):
                sums[row][lane] += rows[row][k * factor.across] * z[k * width + lane]
    for row in range(ROWS):
        if row < count:
            for lane in range(LANES):
                out[(top + row) * width + lane] = sums[row][lane]


cdef void multiply(
    const Factor* factor, const double* z, double* out, Py_ssize_t width
) noexcept nogil:
    cdef Py_ssize_t top, left
    for top in range((factor.dimension + ROWS - 1) // ROWS):
        for left in range(width // LANES):
            multiply_block(factor, ROWS * top, z + LANES * left, out + LANES * left, width)


cdef int from_normal(const Node* node, const word* z, void* out, Py_ssize_t n) except -1 nogil:
    """Reads its words as standard normal values, and gives the child's quantiles at Phi(z)."""
    cdef Words words
    cdef Py_ssize_t i
    for i in range(n):
        words[i] = normal_word(as_double(z[i]))
    return draw(node.children[0], words, out, n)


MULTIPLY = PyCapsule_New(<void*>multiply, "rvc.multiply", NULL)
define_tile("real_from_normal", REAL, from_normal)
define_tile("whole_from_normal", WHOLE, from_normal)
