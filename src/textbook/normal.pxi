# The standard normal law, and counts as rounded normals.

cdef inline double cos_of_turn(double u) noexcept nogil:
    """cos(2 pi u) for u in [0, 1]."""
    cdef double x = 2.0 * smaller(u, 1.0 - u)
    if x <= 0.25:
        return cos_pi(x)
    return sin_pi(0.5 - x) if x < 0.75 else -cos_pi(1.0 - x)


cdef int box_muller(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Box and Muller (1958). The sine value is dropped: a variate depends on its own word alone."""
    cdef double radius = sqrt(-2.0 * next_log(cursor))
    out.real = radius * cos_of_turn(next_uniform(cursor))
    return 0


cdef int schmeiser(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Schmeiser (1979): a Tukey lambda quantile that is close to the normal one."""
    cdef word w = next_word(cursor)
    out.real = (
        exp(0.135 * log_of_normal(lower(w))) - exp(0.135 * log_of_normal(upper(w)))
    ) / 0.1975
    return 0


cdef int central_limit(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Twelve uniforms have mean 6 and variance 1."""
    cdef double total = -6.0
    cdef int _
    for _ in range(12):
        total += next_uniform(cursor)
    out.real = total
    return 0


cdef int rounded_normal(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Rounds a quadratic in z, and adds whole[0] apart, so that a huge count keeps its digits."""
    cdef double z = normal_quantile_of(next_word(cursor))
    cdef double offset = node.real[0] + z * (node.real[1] + z * node.real[2])
    out.whole = max(node.whole[0] + nearest_whole(offset), 0)
    return 0


define_step("box_muller", REAL, box_muller)
define_step("schmeiser", REAL, schmeiser)
define_step("central_limit", REAL, central_limit)
define_step("rounded_normal", WHOLE, rounded_normal)
