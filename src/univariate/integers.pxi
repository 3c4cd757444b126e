# Uniform integers. A range is its lowest value and its reach, highest - lowest, both as 64 bits.

cdef const Kernel* NARROW = kernel_in(_builds.load("laws").KERNELS["integers"])
cdef const Kernel* WIDE = kernel_in(_builds.load("laws").KERNELS["wide_integers"])
cdef object int64 = np.int64
cdef cnp.dtype int64_dtype = np.dtype(np.int64)

cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, cnp.dtype described, void* base)


cdef inline bint read_range(low, high, bint endpoint, word* lowest, word* reach) noexcept:
    """The fast way in, for a valid int64 range of plain Python integers."""
    cdef int overflow = 0
    cdef int64_t first = 0, last
    if high is None:
        high = low
    elif PyLong_CheckExact(low):
        first = PyLong_AsLongLongAndOverflow(low, &overflow)
    else:
        return False
    if overflow or not PyLong_CheckExact(high):
        return False
    last = PyLong_AsLongLongAndOverflow(high, &overflow)
    lowest[0], reach[0] = first, <word>last - <word>first - (not endpoint)
    return not overflow and (first < last or (endpoint and first == last))


cdef object draw_integers(Stream stream, low, high, size, dtype, bint endpoint, out):
    cdef word lowest, reach
    cdef int code = cnp.NPY_INT64
    if dtype is int64 and read_range(low, high, endpoint, &lowest, &reach):
        if size is None and out is None and reach >> 32 == 0 and is_free(stream):
            lowest += multiply_high(take_word(stream.source), reach + 1)
            return PyArray_Scalar(&lowest, int64_dtype, NULL)
    else:
        described = np.dtype(np.int64 if dtype is None else dtype)
        code = cnp.NPY_BOOL if described.kind == "b" else type_code(described, True)
        if size is not None and 0 in shape_of(size):
            return output_array(size, code, out, None)  # as in NumPy, whatever the bounds
        lows, reaches = _integer_bounds.as_range(low, high, described, endpoint)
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
    node.kernel = WIDE if reaches.max() >> 32 else NARROW
    if node.kernel == NARROW or reaches.min() >> 32:
        fill(stream, &node, operands, result, ALWAYS_FITS)
        return result
    values = np.empty((<object>result).shape, np.uint64)
    ranges = MixedRanges(&operands[0], <word*>cnp.PyArray_DATA(values))
    run(stream, fill_mixed, &ranges, values.size, 2, False)
    np.copyto(result, values, casting="unsafe")
    return result
