# The gamma and beta laws, as in van Putten and van der Tweel (1979), "On generating random
# variables", 4.9 and 4.10.

cdef inline double cheng_exponent(double shape, word w) noexcept nogil:
    """The r of the log-logistic proposal shape * exp(r)."""
    return log_of_normal(upper(w) / lower(w)) / sqrt(2.0 * shape - 1.0)


cdef inline double cheng_log_acceptance(double shape, word w, double r) noexcept nogil:
    cdef double excess = exp_remainder(r) if fabs(r) < 0.34 else expm1(r) - r
    return -shape * excess - log_of_normal(4.0 * lower(w) * upper(w))


cdef int cheng(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Cheng (1977), "The generation of gamma variables with non-integral shape parameter"."""
    cdef double r, shape = node.real[0]
    cdef word w
    while True:
        w = next_word(cursor)
        r = cheng_exponent(shape, w)
        if next_log(cursor) <= cheng_log_acceptance(shape, w, r):
            out.real = shape * exp(r)
            return 0


def cheng_proposal(double shape, word w) -> tuple:
    """The word's proposal and its log chance of acceptance, for verifying the envelope."""
    cdef double r = cheng_exponent(shape, w)
    return shape * exp(r), cheng_log_acceptance(shape, w, r)


cdef double johnk(double a, double b, Cursor* cursor) noexcept nogil:
    """Joehnk (1964): x / (x + y) given x + y <= 1, with x = u**(1 / a) and y = v**(1 / b).

    They stay logarithms, since tiny shapes make both underflow.
    """
    cdef double log_x, log_y
    while True:
        log_x = next_log(cursor) / a
        log_y = next_log(cursor) / b
        if exp(smaller(log_x, log_y)) <= -expm1(larger(log_x, log_y)):
            return expit(log_x - log_y)


cdef int johnk_beta(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    out.real = johnk(node.real[0], node.real[1], cursor)
    return 0


cdef int johnk_gamma(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """An exponential variate's Beta(shape, 1 - shape) share."""
    cdef double share = johnk(node.real[0], 1.0 - node.real[0], cursor)
    out.real = share * -next_log(cursor)
    return 0


cdef int exponential_sum(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """One logarithm of a product of uniforms, and another whenever that nears underflow."""
    cdef double total = 0.0, product = 1.0
    cdef int64_t _
    for _ in range(<int64_t>node.real[0]):
        product *= next_uniform(cursor)
        if product < 1e-280:
            total -= log_of_normal(product)
            product = 1.0
    out.real = total - log_of_normal(product)
    return 0


define_step("cheng", REAL, cheng)
define_step("johnk_beta", REAL, johnk_beta)
define_step("johnk_gamma", REAL, johnk_gamma)
define_step("exponential_sum", REAL, exponential_sum)
