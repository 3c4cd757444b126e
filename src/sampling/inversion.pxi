# An index by inversion of cumulative weights. The 2**64 words are shared out in order, and index i
# ends at word ends[i]. A guide table, after Chen and Asau (1974), "On generating random variates
# from an empirical distribution", only shortens the search.

cdef double TWO_TO_32 = 4294967296.0, TWO_TO_600 = 4.149515568880993e180


@cython.final
cdef class Survey:
    """What a pass over weights finds. The other fields mean nothing if one is bad."""

    cdef const double[::1] weights
    cdef readonly Py_ssize_t bad  # the first weight that is negative or not finite, or -1
    cdef readonly Py_ssize_t positive  # how many are
    cdef Py_ssize_t heaviest
    cdef double lift  # a power of two that keeps sums and quotients in range
    cdef double lifted_total

    def __cinit__(self, const double[::1] weights not None):
        self.weights, self.bad, self.lift = weights, -1, 1.0
        with nogil:
            self.find_heaviest()
            if self.positive:
                self.add_up()

    @property
    def total(self) -> float:
        return self.lifted_total / self.lift

    cdef void find_heaviest(self) noexcept nogil:
        cdef double weight, most = 0.0
        cdef Py_ssize_t i, heaviest = 0, zeros = 0
        for i in range(self.weights.shape[0]):
            weight = self.weights[i]
            if not 0.0 < weight <= most:
                if not 0.0 <= weight <= DBL_MAX:
                    self.bad = i
                    return
                if weight:
                    most, heaviest = weight, i
                zeros += weight == 0.0
        self.heaviest, self.positive = heaviest, self.weights.shape[0] - zeros
        if not 1e-100 < most < 1e100:
            self.lift = TWO_TO_600 if most < 1.0 else 1.0 / TWO_TO_600

    cdef void add_up(self) noexcept nogil:
        """From the heaviest, the total outweighs each term, so `lost` collects exact errors."""
        cdef double weight, step, lost = 0.0, total = self.weights[self.heaviest] * self.lift
        cdef Py_ssize_t i
        for i in range(self.weights.shape[0]):
            if i != self.heaviest:
                weight = self.weights[i] * self.lift
                step = total + weight
                lost += weight - (step - total)
                total = step
        self.lifted_total = total + lost


cdef struct Tally:
    word whole
    word fraction  # in units of 2**-32


cdef inline word add_share(Tally* tally, double share) noexcept nogil:
    """The share is counted in pairs of words, which keeps conversions signed and so quick.

    Fractions are carried along, so that rounding does not build up, and a zero adds nothing.
    """
    cdef int64_t whole = <int64_t>share
    tally.whole += 2 * <word>whole
    tally.fraction += <int64_t>((share - <double>whole) * 8589934592.0)
    return tally.whole + (tally.fraction >> 32)


def share_words(Survey found not None) -> tuple:
    """The first index that has any words, and the last word of each index from there on.

    Shares are counted inwards from both ends, and the heaviest weight absorbs the rounding.
    """
    if found.bad >= 0 or not found.positive:
        raise ValueError("weights must be finite and >= 0, and include a positive value")
    cdef const double* weights = &found.weights[0]
    cdef Py_ssize_t i, first = 0, n = found.weights.shape[0], heaviest = found.heaviest
    cdef cnp.ndarray table = output_array(n, cnp.NPY_UINT64, None, None)
    cdef word* ends = <word*>cnp.PyArray_DATA(table)
    cdef Tally below = Tally(0, 0), above = Tally(0, 0)
    cdef double lift = found.lift, scale = 9223372036854775808.0 / found.lifted_total
    with nogil:
        for i in range(heaviest):
            ends[i] = add_share(&below, weights[i] * lift * scale) - 1
        ends[n - 1] = UINT64_MAX
        for i in range(n - 1, heaviest, -1):
            ends[i - 1] = ~add_share(&above, weights[i] * lift * scale)
        while first < heaviest and ends[first] == UINT64_MAX:
            first += 1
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
