# Fits a rising polynomial to each piece of a quantile function, and measures its u-error.

cdef enum:
    TERMS = 8
    PROBES = 15  # the even ones are interpolated, and the odd ones test the result

# The Chebyshev extrema, in 1024ths so that they fall on keys.
PIECE_PROBES = (0, 13, 51, 112, 193, 290, 398, 512, 626, 734, 831, 912, 973, 1011, 1024)

cdef double PROBE[PROBES]
PROBE[:] = [step / 1024 for step in PIECE_PROBES]


cdef void interpolate(const double* x, double* terms) noexcept nogil:
    """The powers of s for x - x[0] over its span, by way of Newton's divided differences."""
    cdef int j, k
    for j in range(TERMS):
        terms[j] = (x[2 * j] - x[0]) / (x[PROBES - 1] - x[0])
    for k in range(1, TERMS):
        for j in range(TERMS - 1, k - 1, -1):
            terms[j] = (terms[j] - terms[j - 1]) / (PROBE[2 * j] - PROBE[2 * (j - k)])
    for k in range(TERMS - 2, 0, -1):
        for j in range(k, TERMS - 1):
            terms[j] -= PROBE[2 * k] * terms[j + 1]


cdef bint rises_steadily(const double* terms) noexcept nogil:
    """Whether the slope stays above a quarter of its mean, with little cancellation."""
    cdef double slope[TERMS - 1]
    cdef double size = 0.0, choices = 1.0
    cdef int j, k
    for j in range(TERMS - 1):
        size += fabs(terms[j + 1])
        slope[j] = (j + 1) * terms[j + 1] / choices
        choices = choices * (TERMS - 2 - j) / (j + 1)
    # The slope's Bernstein coefficients bound it from below.
    for k in range(1, TERMS - 1):
        for j in range(TERMS - 2, k - 1, -1):
            slope[j] += slope[j - 1]
    for j in range(TERMS - 1):
        if not slope[j] >= 0.25:
            return False
    return size <= 3.0


cdef double misfit(const double* x, const double* terms, double noise) noexcept nogil:
    """The largest error in s at the probes, beyond what the noise in x explains."""
    cdef double worst = 0.0, value, slope, span = x[PROBES - 1] - x[0]
    cdef int j, k
    for j in range(1, PROBES - 1, 2):
        value, slope = terms[TERMS - 1], 0.0
        for k in range(TERMS - 2, -1, -1):
            slope = slope * PROBE[j] + value
            value = value * PROBE[j] + terms[k]
        worst = larger(worst, (fabs(value - (x[j] - x[0]) / span) - noise / span) / slope)
    return worst


cdef double fit_piece(const double* x, double rounding, double* row) noexcept nogil:
    """A polynomial, else a line, else a constant, which cannot land in a gap of the support."""
    cdef double span = x[PROBES - 1] - x[0], error = 0.0 if span == 0.0 else 1.0
    cdef double noise = rounding * larger(larger(fabs(x[0]), fabs(x[PROBES - 1])), 2.3e-308)
    cdef int j
    if 0.0 < span < 1e307:
        interpolate(x, row)
        if not rises_steadily(row):
            for j in range(TERMS):
                row[j] = j == 1
        error = misfit(x, row, noise)
    if error > 0.01 or span == 0.0:
        error, span = 1.0 if fabs(span) > noise else 0.0, 0.0
    for j in range(1, TERMS):
        row[j] = row[j] * span if span else 0.0
    row[0] = x[0]
    return error


def fit_pieces(const double[:, ::1] quantiles, double rounding):
    """From each piece's quantiles at the probes: its powers of s, and its error over its mass."""
    cdef Py_ssize_t i, n = quantiles.shape[0]
    fitted, measured = np.empty((n, TERMS)), np.empty(n)
    cdef double[:, ::1] rows = fitted
    cdef double[::1] errors = measured
    with nogil:
        for i in range(n):
            errors[i] = fit_piece(&quantiles[i, 0], rounding, &rows[i, 0])
    return fitted, measured


def guide_pieces(const int64_t[::1] starts, int guide_shift):
    """Each piece's shift from a key to its s, and the guide that `kernels/tables.pyx` reads."""
    cdef Py_ssize_t i, cell, n = starts.shape[0]
    shift_table = np.zeros(n, np.uint8)
    guide_table = np.empty((1 << (59 - guide_shift)) + 1, np.uint32)
    cdef uint8_t[::1] shifts = shift_table
    cdef uint32_t[::1] guide = guide_table
    cdef int exponent
    with nogil:
        for i in range(n - 1):
            frexp(starts[i + 1] - starts[i], &exponent)
            shifts[i] = min(65 - exponent, 63)
        i = 0
        for cell in range(guide.shape[0]):
            while i + 1 < n and starts[i + 1] <= <int64_t>cell << guide_shift:
                i += 1
            guide[cell] = i << 7 | shifts[i]
            if i + 1 < n and starts[i + 1] < <int64_t>(cell + 1) << guide_shift:
                guide[cell] |= 64
    return shift_table, guide_table
