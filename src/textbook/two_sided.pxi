# The Laplace law (van Putten and van der Tweel 1979, 4.6) and the triangular law (Law and Kelton
# 2000, 8.2), each from two uniforms.

cdef int signed_exponential(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    cdef double sign = 1.0 if next_uniform(cursor) <= 0.5 else -1.0
    out.real = sign * next_log(cursor)
    return 0


cdef int log_ratio(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    cdef double first = next_uniform(cursor)
    out.real = log_of_normal(first / next_uniform(cursor))
    return 0


cdef int triangle_composition(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """On [0, 1], with the mode at real[0]: picks a side by its area, and inverts that side."""
    cdef double mode = node.real[0]
    if next_uniform(cursor) < mode:
        out.real = mode * sqrt(next_uniform(cursor))
    else:
        out.real = 1.0 - (1.0 - mode) * sqrt(upper(next_word(cursor)))
    return 0


cdef int triangle_convolution(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    cdef double first = next_uniform(cursor)
    out.real = 0.5 * (first + next_uniform(cursor))
    return 0


define_step("signed_exponential", REAL, signed_exponential)
define_step("log_ratio", REAL, log_ratio)
define_step("triangle_composition", REAL, triangle_composition)
define_step("triangle_convolution", REAL, triangle_convolution)
