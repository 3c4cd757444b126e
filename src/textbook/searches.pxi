# Inversion by search, with each probability from the one before: Ross, "Simulation", 4.2 and 4.3.
#
# The Poisson, binomial, negative binomial and logarithmic laws share the recursion
# P(k + 1) / P(k) = factor (offset + slope k) / (k + 1). A node holds those three in real[0] to [2],
# then the k where the search starts, P(k) and F(k). With whole[1] all ones the law is mirrored:
# the value is whole[0] - k, and the word is complemented so that the value still rises with it.

cdef struct Recursion:
    double factor
    double offset
    double slope

# Running sums carry rounding errors that would show in tails thinner than this.
cdef double FAR_TAIL = 9.5367431640625e-07


cdef inline Recursion recursion_of(const Node* node) noexcept nogil:
    return Recursion(node.real[0], node.real[1], node.real[2])


cdef inline double rise(Recursion law, double k) noexcept nogil:
    """P(k + 1) / P(k)."""
    return law.factor * (law.offset + law.slope * k) / (k + 1.0)


cdef inline double fall(Recursion law, double k) noexcept nogil:
    """P(k - 1) / P(k)."""
    return k / (law.factor * (law.offset + law.slope * (k - 1.0))) if k > 0.0 else 0.0


cdef inline double ratio_toward(Recursion law, double k, double direction) noexcept nogil:
    return rise(law, k) if direction > 0.0 else fall(law, k)


cdef inline bint rest_matters(double term, double ratio, double least) noexcept nogil:
    """Whether the terms after this one, as a geometric series, could add up to `least`."""
    return term * ratio > least * (1.0 - ratio)


cdef double search_far_tail(const Node* node, double direction, double chance) noexcept nogil:
    """Walks out to where the tail is negligible, and sums back until it has this chance."""
    cdef Recursion law = recursion_of(node)
    cdef double k = node.real[3], term = node.real[4], tail
    cdef double ratio = ratio_toward(law, k, direction)
    while rest_matters(term, ratio, 1e-17 * chance):
        term *= ratio
        k += direction
        ratio = ratio_toward(law, k, direction)
    tail = term
    while tail <= chance:
        term *= ratio_toward(law, k, -direction)
        k -= direction
        tail += term
    return k


cdef inline int64_t oriented(const Node* node, int64_t count) noexcept nogil:
    return node.whole[0] + ((count ^ node.whole[1]) - node.whole[1])


cdef inline double search_up(const Node* node, word w, int64_t* comparisons) noexcept nogil:
    cdef Recursion law = recursion_of(node)
    cdef double k = node.real[3], term = node.real[4], cumulative = node.real[5], u = lower(w)
    if upper(w) < FAR_TAIL:
        return search_far_tail(node, 1.0, upper(w))
    while u >= cumulative:
        term *= rise(law, k)
        k += 1.0
        cumulative += term
        comparisons[0] += 1
    return k


cdef inline double search_both_ways(const Node* node, word w, int64_t* comparisons) noexcept nogil:
    cdef Recursion law = recursion_of(node)
    cdef double k = node.real[3], term = node.real[4], below = node.real[5] - term, u = lower(w)
    if u < FAR_TAIL:
        return search_far_tail(node, -1.0, u)
    if u >= below:
        return search_up(node, w, comparisons)
    while u < below:
        term *= fall(law, k)
        k -= 1.0
        below -= term
        comparisons[0] += 1
    return k


cdef int sequential_search(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    cdef int64_t comparisons = 1
    cdef word w = next_word(cursor) ^ node.whole[1]
    out.whole = oriented(node, <int64_t>search_up(node, w, &comparisons))
    return 0


cdef int modal_search(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    cdef int64_t comparisons = 1
    cdef word w = next_word(cursor) ^ node.whole[1]
    out.whole = oriented(node, <int64_t>search_both_ways(node, w, &comparisons))
    return 0


cdef int modal_comparisons(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """The cost of `modal_search` in place of its value, so that the cost can be verified."""
    out.whole = 1
    search_both_ways(node, next_word(cursor), &out.whole)
    return 0


cdef double mass_beyond(Recursion law, double k, double direction) noexcept nogil:
    """The sum of the terms on one side of the mode k, in units of P(k)."""
    cdef double term = 1.0, total = 0.0, ratio = ratio_toward(law, k, direction)
    while rest_matters(term, ratio, 1e-20):
        term *= ratio
        total += term
        k += direction
        ratio = ratio_toward(law, k, direction)
    return total


def modal_chances(double factor, double offset, double slope, double mode) -> tuple:
    """P(mode) and F(mode), from the recursion alone, so that no special function sets a bit."""
    cdef Recursion law = Recursion(factor, offset, slope)
    cdef double below, total
    with nogil:
        below = 1.0 + mass_beyond(law, mode, -1.0)
        total = below + mass_beyond(law, mode, 1.0)
    return 1.0 / total, below / total


cdef int table_search(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Bisects a table of F from whole[0] on. It has no far tails: the recursion restores them."""
    cdef const double* cumulative = <const double*>node.table[0]
    cdef word w = next_word(cursor)
    cdef double u = lower(w)
    cdef Py_ssize_t half, start = 0, count = node.length[0]
    if u < FAR_TAIL:
        out.whole = <int64_t>search_far_tail(node, -1.0, u)
    elif upper(w) < FAR_TAIL:
        out.whole = <int64_t>search_far_tail(node, 1.0, upper(w))
    else:
        while count > 1:
            half = count >> 1
            start += half * (u >= cumulative[start + half - 1])
            count -= half
        out.whole = node.whole[0] + start
    return 0


cdef int sum_of_searches(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    cdef Value part
    cdef Py_ssize_t i
    out.whole = 0
    for i in range(node.child_count):
        node.children[i].kernel.step(node.children[i], cursor, &part)
        out.whole += part.whole
    return 0


define_step("sequential_search", WHOLE, sequential_search)
define_step("modal_search", WHOLE, modal_search)
define_step("modal_comparisons", WHOLE, modal_comparisons)
define_step("table_search", WHOLE, table_search)
define_step("sum_of_searches", WHOLE, sum_of_searches)
