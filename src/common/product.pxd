"""The matrix product that `kernels/correlated` computes for `vectors`."""

cdef enum:
    LANES = 8  # vectors that are multiplied at once


cdef struct Factor:
    const double* entries
    Py_ssize_t dimension
    Py_ssize_t down  # elements from one row to the next
    Py_ssize_t across
    bint triangular  # zero above the diagonal


# out += factor @ z, where both have `dimension` rows of `width` values, a multiple of LANES.
ctypedef void (*Product)(
    const Factor*, const double* z, double* out, Py_ssize_t width
) noexcept nogil
