# Samplers that change the u at which a quantile function, their first child, is taken.

cdef int mirrored(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """The child at 1 - u."""
    cdef Words words
    cdef Py_ssize_t i
    for i in range(n):
        words[i] = ~w[i]
    return draw_part(node.children[0], words, out, n)


cdef int windowed(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """The child on a range of words. whole: the first word, and how many."""
    cdef word first = node.whole[0], count = node.whole[1]
    cdef Words words
    cdef Py_ssize_t i
    for i in range(n):
        words[i] = first + multiply_high(w[i], count)
    return draw_part(node.children[0], words, out, n)


cdef int ranked(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """The child at an order statistic of uniforms: Devroye (1986), V.3.

    A second child draws that beta variate. Without one it is the least of 1 / real[0] uniforms,
    by inversion. With whole[0] all ones, ranks count from the top, which keeps that tail's digits.
    """
    cdef word flip = node.whole[0]
    cdef double share = node.real[0]
    cdef double* level = <double*>out
    cdef Words words
    cdef Py_ssize_t i
    for i in range(n):
        words[i] = w[i] ^ flip
    if node.child_count == 2:
        draw(node.children[1], words, level, n)
    else:
        for i in range(n):
            level[i] = fine_exponential_of(words[i])
        for i in range(n):
            level[i] = -expm1(-share * level[i])
    for i in range(n):
        words[i] = <int64_t>(smaller(level[i], 0.9999999999999999) * 9223372036854775808.0)
        words[i] = words[i] << 1 ^ flip
    return draw_part(node.children[0], words, out, n)


cdef int spacings(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """Exponential variates as positive multiples of 1 / real[0], so that their sums are exact."""
    cdef WholeOut steps = <int64_t*>out
    cdef double scale = node.real[0]
    cdef Py_ssize_t i
    for i in range(n):
        steps[i] = nearest_whole(exponential_of(w[i]) * scale + 0.5000001)
    return 0


define_both("mirror", mirrored)
define_both("window", windowed)
define_both("rank", ranked)
define_tile("spacings", WHOLE, spacings)
