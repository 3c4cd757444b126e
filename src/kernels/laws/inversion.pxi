# Laws with a closed-form quantile: Devroye (1986), "Non-Uniform Random Variate Generation", II.2.
# Each rises with the word.

cdef void standard_exponential(
    Span span, const Columns* given, const word* w, RealOut out
) noexcept nogil:
    exponentials(span, w, out)


cdef void exponential(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    exponentials(span, w, out)
    scale_each(span, out, reals(given, 0))


cdef void rayleigh(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    cdef Py_ssize_t i
    exponentials(span, w, out)
    for i in range(size(span)):
        out[i] = reals(given, 0)[at(span, i)] * sqrt(2.0 * out[i])


cdef void weibull(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    cdef const double* shape = reals(given, 0)
    cdef Py_ssize_t i
    exponentials(span, w, out)
    log_each(span, out)
    divide_each(span, out, shape, 1.0)
    exp_each(span, out)
    if any_below(span, shape, 5e-324):  # NumPy defines shape 0 as the constant 0
        for i in range(size(span)):
            out[i] = out[i] if shape[at(span, i)] > 0.0 else 0.0


cdef void lomax(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    """What NumPy calls `pareto`: the classical Pareto law less one."""
    exponentials(span, w, out)
    divide_each(span, out, reals(given, 0), 1.0)
    expm1_each(span, out)


cdef void power(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    falling_exponentials(span, w, out)
    divide_each(span, out, reals(given, 0), -1.0)
    exp_each(span, out)


cdef void gumbel(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size(span)):
        out[i] = fine_exponential_of(0 - (w[i] | 1))
    log_each(span, out)
    locate_each(span, out, given, -1.0)


cdef void laplace(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    cdef Words outward
    cdef Py_ssize_t i
    for i in range(size(span)):
        outward[i] = (w[i] ^ top_mask(0 - (w[i] | 1))) << 1
    exponentials(span, outward, out)
    for i in range(size(span)):
        out[i] = signed_by(w[i], out[i])
    locate_each(span, out, given, 1.0)


cdef void logistic(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size(span)):
        out[i] = lower(w[i]) / upper(w[i])
    log_each(span, out)
    locate_each(span, out, given, 1.0)


cdef void standard_cauchy(
    Span span, const Columns* given, const word* w, RealOut out
) noexcept nogil:
    """The cotangent of pi times the nearer tail's probability."""
    cdef double tail, angle, sine, cosine
    cdef Py_ssize_t i
    for i in range(size(span)):
        tail = lower(fold(w[i]))
        angle = smaller(tail, 0.5 - tail)
        sine, cosine = sin_pi(angle), cos_pi(angle)
        out[i] = signed_by(
            w[i], (cosine if tail < 0.25 else sine) / (sine if tail < 0.25 else cosine)
        )


cdef void triangular(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    cdef const double* left = reals(given, 0)
    cdef const double* mode = reals(given, 1)
    cdef const double* right = reals(given, 2)
    cdef Reals rising, falling
    cdef double u, below, above, step, x
    cdef Py_ssize_t i, j
    for j in range(distinct(span)):
        rising[j] = (mode[j] - left[j]) / (right[j] - left[j])
        falling[j] = (right[j] - mode[j]) / (right[j] - left[j])
    for i in range(size(span)):
        j = at(span, i)
        u = lower(w[i])
        below, above = u * rising[j], upper(w[i]) * falling[j]
        step = (right[j] - left[j]) * sqrt(below if u < rising[j] else above)
        below, above = left[j] + step, right[j] - step
        x = below if u < rising[j] else above
        out[i] = smaller(larger(x, left[j]), right[j])


real_law(
    "standard_exponential", "", standard_exponential, standard_exponential, standard_exponential
)
real_law("exponential", "r", exponential, exponential, exponential)
real_law("rayleigh", "r", rayleigh, rayleigh, rayleigh)
real_law("weibull", "r", weibull, weibull, weibull)
real_law("lomax", "r", lomax, lomax, lomax)
real_law("power", "r", power, power, power)
real_law("gumbel", "rr", gumbel, gumbel, gumbel)
real_law("laplace", "rr", laplace, laplace, laplace)
real_law("logistic", "rr", logistic, logistic, logistic)
real_law("standard_cauchy", "", standard_cauchy, standard_cauchy, standard_cauchy)
real_law("triangular", "rrr", triangular, triangular, triangular)
