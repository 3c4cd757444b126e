# Inverts the integral that `panels.pxi` fits.

cdef enum:
    MARKS = 17  # equally spaced in z, from which to start a search


def panel_marks(const double[:, ::1] series):
    """Each series' values and slopes at the marks."""
    cdef Py_ssize_t i, j
    found = np.empty((series.shape[0], 2, MARKS))
    cdef double[:, :, ::1] marks = found
    with nogil:
        for i in range(series.shape[0]):
            for j in range(MARKS):
                marks[i, 0, j] = series_at(&series[i, 0], j / 8.0 - 1.0, &marks[i, 1, j])
    return found


cdef inline double first_guess(const double* marks, double share) noexcept nogil:
    """The z that Hermite's cubic through the two nearest marks gives."""
    cdef int j = 0, half = 8
    while half:
        j += half if marks[j + half] <= share else 0
        half >>= 1
    cdef double rise = marks[j + 1] - marks[j], t = (share - marks[j]) / rise
    cdef double early = 8.0 * rise / marks[MARKS + j], late = 8.0 * rise / marks[MARKS + j + 1]
    if 0.0 < early < 3.0 and 0.0 < late < 3.0:
        t += t * (1.0 - t) * ((early - 1.0) * (1.0 - t) - (late - 1.0) * t)
    return (j + smaller(larger(t, 0.0), 1.0)) / 8.0 - 1.0


cdef inline double solve(const double* series, double share, double z) noexcept nogil:
    """Newton's method from z, kept within a bracket."""
    cdef double low = -1.0, high = 1.0, excess, slope, step
    cdef int _
    for _ in range(64):
        excess = series_at(series, z, &slope) - share
        low, high = (z, high) if excess < 0.0 else (low, z)
        step = excess / slope
        if fabs(step) < 3e-8 and fabs(excess) < 1e-7 and fabs(step) < 1e-4 * (1.0 - fabs(z)):
            return z - step
        if fabs(excess) < 2e-16 or high - low < 4e-16:
            break
        z = z - step if low < z - step < high else 0.5 * (low + high)
    return z


def panel_quantiles(
    const double[:, ::1] panels, const Py_ssize_t[::1] rows, const double[:, ::1] series,
    const double[:, :, ::1] marks, const Py_ssize_t[::1] chosen, const double[::1] outer,
    bint upper,
):
    """The point with the `outer` share of each chosen panel's mass below it, or if `upper` above.

    A panel is (low, high, power), as `Cumulative` explains.
    """
    cdef Py_ssize_t i, row
    cdef double low, high, power, share, z, distance
    found = np.empty(outer.shape[0])
    cdef double[::1] x = found
    with nogil:
        for i in range(outer.shape[0]):
            low, high, power = panels[chosen[i], 0], panels[chosen[i], 1], panels[chosen[i], 2]
            share = smaller(larger(outer[i], 0.0), 1.0)
            share = share if (power < 0.0) == upper else 1.0 - share
            if power:
                distance = (high - low) * exp(log(share) / fabs(power))
                x[i] = low + distance if power > 0.0 else high - distance
            else:
                row = rows[chosen[i]]
                z = solve(&series[row, 0], share, first_guess(&marks[row, 0, 0], share))
                x[i] = low + (high - low) * (0.5 + 0.5 * z)
    return found
