# Uniform integers. A range is its lowest value and its reach, highest - lowest, both as 64 bits.

from libc.stdint cimport uint8_t, uint16_t, uint32_t

from common.kernel cimport Varying
from rvc._native.source cimport take_words

from rvc import _arrays

cdef const Kernel* NARROW = kernel_in(_builds.load("laws").KERNELS["integers"])
cdef const Kernel* WIDE = kernel_in(_builds.load("laws").KERNELS["wide_integers"])
cdef object int64 = np.int64

cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, cnp.dtype described, void* base)


cdef class IntegerType:
    """What a `dtype=` argument means, worked out once."""

    cdef cnp.dtype described
    cdef int code
    cdef int64_t least, most  # within an int64

    def __cinit__(self, dtype):
        self.described = np.dtype(np.int64 if dtype is None else dtype)
        self.code = cnp.NPY_BOOL if self.described.kind == b"b" else type_code(self.described, True)
        least, most = _integer_bounds.limits(self.described)
        self.least, self.most = least, min(most, 2**63 - 1)


cdef IntegerType INT64 = IntegerType(int64)
cdef dict integer_types = {}


cdef IntegerType integer_type(dtype):
    if type(dtype) is not type and type(dtype) is not str and not isinstance(dtype, cnp.dtype):
        return IntegerType(dtype)
    if dtype not in integer_types:
        integer_types[dtype] = IntegerType(dtype)
    return integer_types[dtype]


cdef inline bint read_bound(given, int64_t* bound) except -1:
    cdef int overflow = 0
    if not PyLong_CheckExact(given):
        if not (isinstance(given, cnp.integer) or (type(given) is float and abs(given) < 1e18)):
            return False
        given = int(given)
    bound[0] = PyLong_AsLongLongAndOverflow(given, &overflow)
    return not overflow


cdef inline bint read_range(
    low, high, bint endpoint, IntegerType kind, word* lowest, word* reach
) except -1:
    """The fast way in, for a valid range between integers that fit an int64."""
    cdef int64_t first = 0, last
    if high is None:
        high = low
    elif not read_bound(low, &first):
        return False
    if not read_bound(high, &last) or last < first or (last == first and not endpoint):
        return False
    last -= not endpoint
    lowest[0], reach[0] = first, <word>last - <word>first
    return kind.least <= first and last <= kind.most


cdef bint read_unsigned(low, high, bint endpoint, word* lowest, word* reach) except -1:
    """The same for a uint64 range of Python integers."""
    if high is None:
        low, high = 0, low
    if not (PyLong_CheckExact(low) and PyLong_CheckExact(high)):
        return False
    last = high if endpoint else high - 1
    if not 0 <= low <= last <= 0xFFFFFFFFFFFFFFFF:
        return False
    lowest[0], reach[0] = low, last - low
    return True


cdef object integer_scalar(word value, IntegerType kind):
    cdef uint32_t four = <uint32_t>value
    cdef uint16_t two = <uint16_t>value
    cdef uint8_t one = <uint8_t>value
    cdef Py_ssize_t size = kind.described.itemsize
    cdef void* data = &value
    if size != 8:
        data = <void*>&four if size == 4 else <void*>&two if size == 2 else <void*>&one
    return PyArray_Scalar(data, kind.described, NULL)


cdef object draw_integers(Stream stream, low, high, size, dtype, bint endpoint, out):
    cdef IntegerType kind = INT64 if dtype is int64 else integer_type(dtype)
    cdef int code = kind.code
    cdef word lowest, reach
    if read_range(low, high, endpoint, kind, &lowest, &reach) or (
        kind.code == cnp.NPY_UINT64 and read_unsigned(low, high, endpoint, &lowest, &reach)
    ):
        if size is None and out is None and reach >> 32 == 0 and is_free(stream):
            lowest += multiply_high(take_word(stream.source), reach + 1)
            if dtype is int or dtype is bool:
                return <int64_t>lowest if dtype is int else <object>(lowest != 0)
            return integer_scalar(lowest, kind)
    else:
        if size is not None and 0 in shape_of(size):
            return output_array(size, code, out, None)  # as in NumPy, whatever the bounds
        if high is None:
            low, high = 0, low
        result = draw_from_signed(stream, low, high, endpoint, kind, size, out)
        if result is not None:
            return result
        low, high = _integer_bounds.as_words(low, high, kind.described, endpoint)
        if type(low) is not int:
            return draw_from_ranges(stream, low, high, endpoint, kind, size, out, True)
        lowest, reach = low, <word>high - <word>low - (not endpoint)

    cdef Node node
    node.kernel = WIDE if reach >> 32 else NARROW
    node.columns.column[0], node.columns.column[1], node.columns.shortcut = &lowest, &reach, NULL
    cdef bint single = size is None and out is None
    result = output_array(() if single else size, code, out, None)
    fill(stream, &node, NULL, result, ALWAYS_FITS)
    if not single:
        return result
    return result.item() if dtype is int or dtype is bool else result[()]


include "integer_arrays.pxi"
