# Sorted samples: the partial sums of n + 1 exponential spacings, over their total, are n sorted
# uniforms. Lurie and Hartley (1972), "Machine-generation of order statistics".

cdef enum:
    VALUES_PER_SIGNAL_CHECK = 1 << 20


cdef struct Ascent:
    const Node* inverse
    word reached  # the sum so far, which like each spacing is shifted up by `lead`
    int lead
    word factor  # 2**127 over the shifted total


cdef void keep_rising(double* x, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    """A quantile function may dip by rounding between words that are very near."""
    cdef Py_ssize_t i
    for i in range(max(start, 1), stop):
        if x[i] < x[i - 1]:
            x[i] = x[i - 1]


cdef int ascend(Ascent* ascent, word* values, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
    cdef word reached = ascent.reached, factor = ascent.factor
    cdef int lead = ascent.lead
    cdef Words words
    cdef Py_ssize_t n, i
    while start < stop:
        n = min(stop - start, <Py_ssize_t>TILE)
        for i in range(n):
            words[i] = values[start + i] << lead
        for i in range(n):
            reached += words[i]
            words[i] = multiply_high(reached, factor) << 1
        draw_part(ascent.inverse, words, values + start, n)
        if not ascent.inverse.kernel.integer:
            keep_rising(<double*>values, start, start + n)
        start += n
    ascent.reached = reached
    return 0


def spacings_to_values(Sampler inverse not None, word[::1] spacings) -> None:
    """Turns all but the last of some positive integer spacings into sorted values, in place."""
    cdef Py_ssize_t n = spacings.shape[0] - 1, start
    cdef word total = 0
    cdef Ascent ascent
    with nogil:
        for start in range(n + 1):
            total += spacings[start]
    exact = <object>total
    ascent.inverse, ascent.reached, ascent.lead = &inverse.node, 0, 64 - exact.bit_length()
    ascent.factor = ((<object>1 << 127) - 1) // (exact << ascent.lead)
    for start in range(0, n, VALUES_PER_SIGNAL_CHECK):
        with nogil:
            ascend(&ascent, &spacings[0], start, min(start + VALUES_PER_SIGNAL_CHECK, n))
        PyErr_CheckSignals()
