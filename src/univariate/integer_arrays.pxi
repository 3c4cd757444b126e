# Uniform integers between arrays of bounds, where each value takes the words of its own range.

cdef struct Ranges:
    Operand low, high
    word excluded  # 1 if the upper bound is
    char* out
    Py_ssize_t itemsize


cdef Py_ssize_t count_wide(
    const Ranges* ranges, Py_ssize_t total, int64_t least, int64_t most, bint checked
) noexcept nogil:
    """How many ranges take two words; or -1 if int64 bounds, not yet checked, are not valid."""
    cdef word buffers[2][TILE]
    cdef const int64_t* lows
    cdef const int64_t* highs
    cdef int64_t last
    cdef word excluded = ranges.excluded, bad = 0
    cdef Py_ssize_t i, n, start = 0, wide = 0
    while start < total:
        n = min(total - start, TILE)
        lows = <const int64_t*>gather(&ranges.low, start, n, buffers[0])
        highs = <const int64_t*>gather(&ranges.high, start, n, buffers[1])
        for i in range(n):
            last = <word>highs[i] - excluded
            wide += (<word>last - <word>lows[i]) >> 32 != 0
            bad |= (lows[i] < least) | (last < lows[i]) | (last > most) | (last > highs[i])
        start += n
    return -1 if bad and not checked else wide


cdef void draw_tile(
    Source* source, const word* lows, const word* reaches, word* values, Py_ssize_t n
) noexcept nogil:
    """Each run of narrow ranges, or of wide ones, is one vector pass."""
    cdef word words[2 * TILE]
    cdef const Kernel* kernel
    cdef Columns given
    cdef Py_ssize_t i, stop, start = 0
    cdef word spread = 0
    for i in range(n):
        spread |= reaches[i]
    while start < n:
        kernel = WIDE if reaches[start] >> 32 else NARROW
        stop = start + 1 if spread >> 32 else n
        while stop < n and (reaches[stop] >> 32 != 0) == (kernel == WIDE):
            stop += 1
        given.column[0], given.column[1] = lows + start, reaches + start
        take_words(source, words, (stop - start) * kernel.width)
        if stop - start == 1:
            kernel.one(One(1), &given, words, values + start)
        else:
            kernel.varying(Varying(stop - start), &given, words, values + start)
        start = stop


cdef int fill_ranges(
    void* context, Source* source, Py_ssize_t start, Py_ssize_t stop
) except -1 nogil:
    cdef const Ranges* ranges = <const Ranges*>context
    cdef word buffers[2][TILE]
    cdef word reaches[TILE]
    cdef word values[TILE]
    cdef const word* lows
    cdef const word* highs
    cdef char* out
    cdef Py_ssize_t i, n, size = ranges.itemsize
    while start < stop:
        n = min(stop - start, TILE)
        lows = <const word*>gather(&ranges.low, start, n, buffers[0])
        highs = <const word*>gather(&ranges.high, start, n, buffers[1])
        for i in range(n):
            reaches[i] = highs[i] - lows[i] - ranges.excluded
        out = ranges.out + size * start
        draw_tile(source, lows, reaches, <word*>out if size == 8 else &values[0], n)
        if size == 4:
            for i in range(n):
                (<uint32_t*>out)[i] = <uint32_t>values[i]
        elif size == 2:
            for i in range(n):
                (<uint16_t*>out)[i] = <uint16_t>values[i]
        elif size == 1:
            for i in range(n):
                (<uint8_t*>out)[i] = <uint8_t>values[i]
        start += n
    return 0


cdef object draw_from_ranges(
    Stream stream, lows, highs, bint endpoint, IntegerType kind, size, out, bint checked
):
    """The bounds are arrays of 64-bit integers. None if they were not `checked`, and fail."""
    shape = lows.shape if cnp.PyArray_NDIM(lows) else highs.shape
    if cnp.PyArray_NDIM(highs) and highs.shape != shape:
        shape = _arrays.broadcast_shape({"low": lows, "high": highs})
    cdef cnp.ndarray result = output_array(size, kind.code, out, shape), target = result
    if out is not None and (
        not cnp.PyArray_IS_C_CONTIGUOUS(result)
        or np.may_share_memory(lows, out) or np.may_share_memory(highs, out)
    ):
        target = np.empty_like(result, order="C")
    cdef Ranges ranges
    broadcast_operand(&ranges.low, lows, target)
    broadcast_operand(&ranges.high, highs, target)
    ranges.excluded, ranges.itemsize = not endpoint, cnp.PyArray_ITEMSIZE(target)
    ranges.out = <char*>cnp.PyArray_DATA(target)
    cdef Py_ssize_t total = cnp.PyArray_SIZE(target)
    cdef Py_ssize_t wide = count_wide(&ranges, total, kind.least, kind.most, checked)
    if wide < 0:
        return None
    run(stream, fill_ranges, &ranges, total, 2 if wide else 1, wide == 0 or wide == total)
    if target is not result:
        cnp.PyArray_CopyInto(result, target)
    return result


cdef object signed_bounds(given):
    """An int64 array, if that is quick and loses nothing; else None."""
    if type(given) is int or type(given) is list or isinstance(given, cnp.signedinteger):
        given = np.asarray(given)
    if type(given) is not cnp.ndarray or not cnp.PyArray_ISSIGNED(given):
        return None
    return cnp.PyArray_FROM_OTF(given, cnp.NPY_INT64, cnp.NPY_ARRAY_ALIGNED)


cdef object draw_from_signed(Stream stream, low, high, bint endpoint, IntegerType kind, size, out):
    """The fast way in for arrays. None leaves the bounds to the general checks."""
    lows, highs = signed_bounds(low), signed_bounds(high)
    if lows is None or highs is None or not (cnp.PyArray_NDIM(lows) or cnp.PyArray_NDIM(highs)):
        return None
    return draw_from_ranges(stream, lows, highs, endpoint, kind, size, out, False)
