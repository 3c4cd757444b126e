# The textbook methods for vectors of counts, which place one item at a time. Each takes its
# uniforms from a cursor on the vector's first word.

@cython.final
cdef class TrialsSampler(VectorSampler):
    """TrialsSampler(n, cumulative, spacings): multinomial, for running shares that end at 1."""

    cdef const double[::1] edges  # the shares, or their logarithms for spacings
    cdef bint spacings

    def __init__(self, Py_ssize_t n, cumulative, bint spacings):
        self.edges = _kernels.log(cumulative) if spacings else cumulative
        self.dimension, self.integer, self.steps, self.spacings = len(cumulative), True, n, spacings

    cdef void place_each(self, Cursor* cursor, int64_t* out) noexcept nogil:
        cdef Py_ssize_t low, high, middle, _
        cdef double u
        for _ in range(self.steps):
            u, low, high = next_uniform(cursor), 0, self.dimension - 1
            while low < high:
                middle = (low + high) // 2
                if u < self.edges[middle]:
                    high = middle
                else:
                    low = middle + 1
            out[low] += 1

    cdef void place_sorted(self, Cursor* cursor, int64_t* out) noexcept nogil:
        """The largest of m uniforms is u**(1 / m) times their bound: Bentley and Saxe (1980)."""
        cdef Py_ssize_t cell = self.dimension - 1, left
        cdef double level = 0.0
        for left in range(self.steps, 0, -1):
            level += log(next_uniform(cursor)) / left
            while cell and level <= self.edges[cell - 1]:
                cell -= 1
            if cell == 0:
                out[0] = left
                return
            out[cell] += 1

    cdef int make(
        self, const word* w, void* out, Py_ssize_t first, Py_ssize_t n, double* scratch
    ) except -1 nogil:
        cdef Py_ssize_t d = self.dimension, i
        cdef Cursor cursor
        memset(out, 0, 8 * n * d)
        for i in range(n):
            cursor = cursor_at(w[i * d])
            if self.spacings:
                self.place_sorted(&cursor, <int64_t*>out + i * d)
            else:
                self.place_each(&cursor, <int64_t*>out + i * d)
        return 0


@cython.final
cdef class UrnSampler(VectorSampler):
    """UrnSampler(a HypergeometricSampler): takes out the items drawn, or those left if fewer.

    The items keep their places, and those taken of a colour count as its first. A pick that falls
    on one of those is made again, which is at most every other pick.
    """

    cdef HypergeometricSampler urn
    cdef cnp.ndarray table
    cdef int64_t* starts  # of each colour's run of items

    def __init__(self, HypergeometricSampler urn not None):
        cdef Py_ssize_t j
        self.urn, self.dimension, self.integer = urn, urn.dimension, True
        self.steps = min(urn.draws, urn.total - urn.draws)
        self.table = output_array(urn.dimension, cnp.NPY_INT64, None, None)
        self.starts = <int64_t*>cnp.PyArray_DATA(self.table)
        for j in range(urn.dimension):
            self.starts[j] = self.starts[j - 1] + urn.counts[j - 1] if j else 0

    cdef void take_items(self, Cursor cursor, int64_t* taken) noexcept nogil:
        cdef Py_ssize_t left = self.steps, d = self.dimension, j, span, half
        cdef const int64_t* starts = self.starts
        cdef int64_t total = self.urn.total, item, fresh
        while left:
            item, j, span = multiply_high(next_word(&cursor), total), 0, d
            while span > 1:  # without a branch on the item, which could not be predicted
                half = span >> 1
                j += half & -<Py_ssize_t>(starts[j + half] <= item)
                span -= half
            fresh = item - starts[j] >= taken[j]
            taken[j] += fresh
            left -= fresh

    cdef int make(
        self, const word* w, void* out, Py_ssize_t first, Py_ssize_t n, double* scratch
    ) except -1 nogil:
        cdef Py_ssize_t d = self.dimension, i, j
        cdef int64_t* taken
        memset(out, 0, 8 * n * d)
        for i in range(n):
            taken = <int64_t*>out + i * d
            self.take_items(cursor_at(w[i * d]), taken)
            if self.steps != self.urn.draws:
                for j in range(d):
                    taken[j] = self.urn.counts[j] - taken[j]
        return 0
