"""A matrix product whose bits depend on neither the batch nor the CPU, as those of BLAS do.

Each sum runs in the order of its index, and a lane of a register holds one vector.
"""

from cpython.pycapsule cimport PyCapsule_New

from common.product cimport LANES, Factor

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
    for top in range(0, factor.dimension, ROWS):
        for left in range(0, width, LANES):
            multiply_block(factor, top, z + left, out + left, width)


MULTIPLY = PyCapsule_New(<void*>multiply, "rvc.multiply", NULL)
