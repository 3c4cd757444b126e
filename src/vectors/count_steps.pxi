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
cdef class UrnSampler(HypergeometricSampler):
    """Takes items out one by one, each of those left being as likely as another."""

    def __init__(self, colors, draws, str name):
        HypergeometricSampler.__init__(self, colors, draws, name)
        self.steps = self.draws

    cdef int make(
        self, const word* w, void* out, Py_ssize_t first, Py_ssize_t n, double* scratch
    ) except -1 nogil:
        cdef Py_ssize_t d = self.dimension, i, j, drawn
        cdef int64_t* taken
        cdef int64_t item
        cdef Cursor cursor
        memset(out, 0, 8 * n * d)
        for i in range(n):
            cursor, taken = cursor_at(w[i * d]), <int64_t*>out + i * d
            for drawn in range(self.draws):
                item, j = multiply_high(next_word(&cursor), self.total - drawn), 0
                while item >= self.counts[j] - taken[j]:
                    item -= self.counts[j] - taken[j]
                    j += 1
                taken[j] += 1
        return 0
