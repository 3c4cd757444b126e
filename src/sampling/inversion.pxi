# An index by inversion of cumulative weights. The 2**64 words are shared out in order, and index i
# ends at word ends[i]. A guide table, after Chen and Asau (1974), "On generating random variates
# from an empirical distribution", only shortens the search.

cdef double TWO_TO_32 = 4294967296.0


cdef struct Survey:
    Py_ssize_t bad  # the first weight that is negative or not finite, or -1
    Py_ssize_t positive  # how many are
    Py_ssize_t heaviest
    double lift  # a power of two that keeps sums and quotients in range
    double total  # of the lifted weights


cdef Survey survey(const double[::1] weights) noexcept nogil:
    cdef Survey found = Survey(-1, 0, 0, 1.0, 0.0)
    cdef double weight, step, most = 0.0, lost = 0.0
    cdef Py_ssize_t i
    for i in range(weights.shape[0]):
        weight = weights[i]
        if not 0.0 <= weight <= most:
            if not 0.0 <= weight <= DBL_MAX:
                found.bad = i
                return found
            most, found.heaviest = weight, i
        found.positive += weight > 0.0
    if not 1e-100 < most < 1e100:
        found.lift = 4.149515568880993e180 if most < 1.0 else 2.409919865102884e-181  # 2**+-600
    # Starting from the heaviest, the total outweighs each term, so `lost` collects exact errors.
    found.total = most * found.lift
    for i in range(weights.shape[0]):
        if i != found.heaviest:
            weight = weights[i] * found.lift
            step = found.total + weight
            lost += weight - (step - found.total)
            found.total = step
    found.total += lost
    return found


def survey_weights(const double[::1] weights) -> tuple:
    """The position of the first bad weight or -1, how many are positive, and their sum."""
    cdef Survey found = survey(weights)
    return found.bad, found.positive, found.total / found.lift


cdef struct Tally:
    word whole
    word fraction  # in units of 2**-32


cdef inline word add_share(Tally* tally, double share) noexcept nogil:
    """Carries fractions along, so that rounding does not build up, and a zero adds nothing."""
    cdef word whole = <word>share
    tally.whole += whole
    tally.fraction += <int64_t>((share - <double>whole) * TWO_TO_32)
    return tally.whole + (tally.fraction >> 32)


def share_words(const double[::1] weights) -> tuple:
    """The first index that has any words, and the last word of each index from there on.

    Shares are counted inwards from both ends, and the heaviest weight absorbs the rounding.
    """
    cdef Py_ssize_t i, first = 0, n = weights.shape[0]
    cdef cnp.ndarray table = output_array(n, cnp.NPY_UINT64, None, None)
    cdef word* ends = <word*>cnp.PyArray_DATA(table)
    cdef Tally below = Tally(0, 0), above = Tally(0, 0)
    cdef Survey found = survey(weights)
    if found.bad >= 0 or not found.positive:
        raise ValueError("weights must be finite and >= 0, and include a positive value")
    cdef double scale = TWO_TO_32 * TWO_TO_32 / found.total
    with nogil:
        for i in range(found.heaviest):
            ends[i] = add_share(&below, weights[i] * found.lift * scale) - 1
            first += ends[i] == UINT64_MAX
        ends[n - 1] = UINT64_MAX
        for i in range(n - 1, found.heaviest, -1):
            ends[i - 1] = ~add_share(&above, weights[i] * found.lift * scale)
    return first, table[first:]


def guide_table(const word[::1] ends, int bits):
    """For each value of a word's top bits, the least index that such a word can have."""
    cdef cnp.ndarray table = np.zeros((<Py_ssize_t>1 << bits) + 1, np.uint32)
    cdef uint32_t* guide = <uint32_t*>cnp.PyArray_DATA(table)
    cdef Py_ssize_t i
    with nogil:
        for i in range(ends.shape[0]):
            guide[(ends[i] >> (64 - bits)) + 1] += 1
        for i in range(<Py_ssize_t>1 << bits):
            guide[i + 1] += guide[i]
    return table


cdef int guided_index(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    cdef const word* ends = <const word*>node.table[0]
    cdef const uint32_t* guide = <const uint32_t*>node.table[1]
    cdef int64_t* index = <int64_t*>out
    cdef int64_t j, first = node.whole[0], shift = 64 - node.whole[1]
    cdef Py_ssize_t i
    if node.length[0] > 16384:  # beyond the cache, the loads of a whole tile overlap
        for i in range(n):
            prefetch(guide + (w[i] >> shift))
        for i in range(n):
            prefetch(ends + guide[w[i] >> shift])
    for i in range(n):
        j = guide[w[i] >> shift]
        j += ends[j] < w[i]
        while ends[j] < w[i]:
            j += 1
        index[i] = first + j
    return 0


cdef int bisected_index(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    cdef const word* ends = <const word*>node.table[0]
    cdef int64_t* index = <int64_t*>out
    cdef Py_ssize_t i, half, span = node.length[0]
    memset(index, 0, 8 * n)
    while span > 1:
        half = span >> 1
        for i in range(n):
            index[i] += half & -<int64_t>(ends[index[i] + half - 1] < w[i])
        span -= half
    for i in range(n):
        index[i] += node.whole[0]
    return 0


define_tile("guided_index", WHOLE, guided_index)
define_tile("bisected_index", WHOLE, bisected_index)
