# Uniform integers. A range is its lowest value and its reach, highest - lowest, both as 64 bits.

from libc.stdint cimport uint8_t, uint16_t, uint32_t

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
        if not isinstance(given, cnp.integer):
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
    if read_range(low, high, endpoint, kind, &lowest, &reach):
        if size is None and out is None and reach >> 32 == 0 and is_free(stream):
            lowest += multiply_high(take_word(stream.source), reach + 1)
            if dtype is int or dtype is bool:
                return <int64_t>lowest if dtype is int else <object>(lowest != 0)
            return integer_scalar(lowest, kind)
    else:
        if size is not None and 0 in shape_of(size):
            return output_array(size, code, out, None)  # as in NumPy, whatever the bounds
        lows, reaches = _integer_bounds.as_range(low, high, kind.described, endpoint)
        if type(lows) is not int:
            return draw_from_ranges(stream, lows, reaches, size, code, out)
        lowest, reach = lows, reaches

    cdef Node node
    node.kernel = WIDE if reach >> 32 else NARROW
    node.columns.column[0], node.columns.column[1], node.columns.shortcut = &lowest, &reach, NULL
    cdef bint single = size is None and out is None
    result = output_array(() if single else size, code, out, None)
    fill(stream, &node, NULL, result, ALWAYS_FITS)
    if not single:
        return result
    return result.item() if dtype is int or dtype is bool else result[()]


cdef struct MixedRanges:
    const Operand* operands
    word* out


cdef int fill_mixed(void* context, Source* source, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
    """Narrow and wide ranges together, where each value takes the words of its own range."""
    cdef MixedRanges* ranges = <MixedRanges*>context
    cdef word buffers[2][TILE]
    cdef word words[2]
    cdef const word* lows
    cdef const word* reaches
    cdef const Kernel* kernel
    cdef Columns given
    cdef Py_ssize_t i, n
    while start < stop:
        n = min(stop - start, TILE)
        lows = <const word*>gather(&ranges.operands[0], start, n, buffers[0])
        reaches = <const word*>gather(&ranges.operands[1], start, n, buffers[1])
        for i in range(n):
            given.column[0], given.column[1] = &lows[i], &reaches[i]
            kernel = WIDE if reaches[i] >> 32 else NARROW
            words[0] = take_word(source)
            words[1] = take_word(source) if kernel == WIDE else 0
            kernel.one(One(1), &given, words, &ranges.out[start + i])
        start += n
    return 0


cdef Py_ssize_t count_wide(cnp.ndarray reaches) except -1:
    """The array is new, so it is contiguous in some order."""
    cdef const word* reach = <const word*>cnp.PyArray_DATA(reaches)
    cdef Py_ssize_t i, wide = 0
    for i in range(cnp.PyArray_SIZE(reaches)):
        wide += (0 - (reach[i] >> 32)) >> 63
    return wide


cdef object draw_from_ranges(Stream stream, lows, reaches, size, int code, out):
    cdef Operand operands[2]
    cdef MixedRanges ranges
    cdef Node node
    result = output_array(size, code, out, reaches.shape)
    if cnp.PyArray_SIZE(result) == 0:
        return result
    if out is not None and np.may_share_memory(lows, out):
        lows = lows.copy()
    broadcast_operand(&operands[0], lows, result)
    broadcast_operand(&operands[1], reaches, result)
    cdef Py_ssize_t wide = count_wide(reaches)
    node.kernel = WIDE if wide else NARROW
    if wide == 0 or wide == cnp.PyArray_SIZE(reaches):
        fill(stream, &node, operands, result, ALWAYS_FITS)
        return result
    values = np.empty((<object>result).shape, np.uint64)
    ranges = MixedRanges(&operands[0], <word*>cnp.PyArray_DATA(values))
    run(stream, fill_mixed, &ranges, values.size, 2, False)
    np.copyto(result, values, casting="unsafe")
    return result
