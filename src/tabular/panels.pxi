# A density as Chebyshev series on panels: Clenshaw and Curtis (1960), "A method for numerical
# integration on an automatic computer". Within a panel, z runs from -1 to 1.

cdef enum:
    NODES = 17
    SERIES = 18  # the terms of the integral


cdef void differentiate(const double* series, double scale, double* slope) noexcept nogil:
    cdef int k
    slope[SERIES - 1] = 0.0
    for k in range(SERIES - 1, 0, -1):
        slope[k - 1] = (slope[k + 1] if k + 1 < SERIES else 0.0) + 2 * k * scale * series[k]
    slope[0] *= 0.5


cdef void integrate(const double* series, double step, double* total) noexcept nogil:
    """The integral from z = -1 over the width; with a step in z, the sum (Euler-Maclaurin)."""
    cdef double first[SERIES]
    cdef double second[SERIES]
    cdef double third[SERIES]
    cdef int k
    for k in range(1, SERIES):
        total[k] = (series[k - 1] - (series[k + 1] if k + 1 < SERIES else 0.0)) / (4 * k)
    total[1] += series[0] / 4
    if step:
        differentiate(series, step, first)
        differentiate(first, step, second)
        differentiate(second, step, third)
        for k in range(1, SERIES):
            total[k] += 0.5 * step * (first[k] / 12 - series[k] / 2 - third[k] / 720)
    total[0] = 0.0
    for k in range(SERIES - 1, 0, -1):
        total[0] += total[k] if k & 1 else -total[k]


cdef inline double series_at(const double* series, double z, double* slope) noexcept nogil:
    """Clenshaw's recurrence, for the value and the slope together."""
    cdef double near = 0.0, far = 0.0, near_slope = 0.0, far_slope = 0.0, twice = 2.0 * z
    cdef int k
    for k in range(SERIES - 1, 0, -1):
        near_slope, far_slope = twice * near_slope + (2.0 * near - far_slope), near_slope
        near, far = twice * near + (series[k] - far), near
    slope[0] = near + z * near_slope - far_slope
    return series[0] + z * near - far


def fit_panels(
    const double[:, ::1] logs, const double[:, ::1] to_series, const double[::1] widths,
    const double[::1] check_at,
):
    """Fits log densities at the nodes. A lattice has one more, at z = `check_at`, as a check.

    Gives the share of each panel's mass below z as a series, and four columns: the largest log
    density, and in units of that density the mean, its error, and the larger end's value.
    """
    cdef Py_ssize_t i, n = logs.shape[0]
    cdef bint lattice = check_at is not None
    fitted, measured = np.zeros((n, SERIES)), np.zeros((n, 4))
    cdef double[:, ::1] shares = fitted, facts = measured
    cdef double series[SERIES]
    cdef double values[NODES]
    cdef double top, mean, error, slope
    cdef int j, k
    with nogil:
        for i in range(n):
            top = -INFINITY
            for j in range(logs.shape[1]):
                top = larger(top, logs[i, j])
            facts[i, 0] = top
            if top == -INFINITY:
                continue
            for j in range(NODES):
                values[j] = exp(logs[i, j] - top)
            for k in range(SERIES):
                series[k] = 0.0
            for j in range(NODES):
                for k in range(NODES):
                    series[k] += to_series[j, k] * values[j]
            error = fabs(series[NODES - 1]) + fabs(series[NODES - 2])
            if lattice:
                error += fabs(series_at(series, check_at[i], &slope) - exp(logs[i, NODES] - top))
            integrate(series, 2.0 / widths[i] if lattice else 0.0, &shares[i, 0])
            mean = larger(series_at(&shares[i, 0], 1.0, &slope), 1e-3)
            for k in range(SERIES):
                # A series this rough may fall in places, so the panel is taken as flat.
                shares[i, k] = shares[i, k] / mean if error < 1e-3 * mean else 0.5 * (k < 2)
            facts[i, 1], facts[i, 2] = mean, error
            facts[i, 3] = larger(values[0], values[NODES - 1])
    return fitted, measured


def panel_shares(const double[:, ::1] series, const Py_ssize_t[::1] rows, const double[::1] z):
    """The value of each row's series at its z."""
    cdef Py_ssize_t i
    cdef double slope
    found = np.empty(z.shape[0])
    cdef double[::1] shares = found
    with nogil:
        for i in range(z.shape[0]):
            shares[i] = series_at(&series[rows[i], 0], z[i], &slope)
    return found
