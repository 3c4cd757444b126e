# Counts by playing out the experiment that defines them: van Putten and van der Tweel (1979),
# "On generating random variables", section 3. whole[0] and whole[1] orient a count as they do a
# search. Where a kernel takes a rate, a trial fails with probability exp(-rate).

cdef int uniform_product(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Poisson: the factors that leave a product of uniforms at or above exp(-mean), in real[0]."""
    cdef double product = next_uniform(cursor)
    cdef int64_t count = 0
    while product >= node.real[0]:
        product *= next_uniform(cursor)
        count += 1
    out.whole = count
    return 0


cdef int count_successes(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Binomial: whole[2] trials with chance real[0]."""
    cdef int64_t _, count = 0
    for _ in range(node.whole[2]):
        count += next_uniform(cursor) < node.real[0]
    out.whole = count
    return 0


cdef int count_failures(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Geometric and negative binomial: trials with chance real[0], until whole[2] succeed."""
    cdef int64_t trials = 0, successes = 0
    while successes < node.whole[2]:
        successes += next_uniform(cursor) < node.real[0]
        trials += 1
    out.whole = oriented(node, trials - successes)
    return 0


cdef inline int64_t failures_in(double time, double rate) noexcept nogil:
    """The geometric count that an exponential time gives, saturating at the largest int64."""
    cdef double count = time / rate
    return <int64_t>count if count < 9223372036854775808.0 else INT64_MAX


cdef int waits_that_fit(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Binomial: how many waits for a success, at rate real[0], end within whole[2] trials."""
    cdef int64_t left = node.whole[2], count = 0
    cdef int64_t failures = failures_in(-next_log(cursor), node.real[0])
    while failures < left:
        left -= failures + 1
        count += 1
        failures = failures_in(-next_log(cursor), node.real[0])
    out.whole = oriented(node, count)
    return 0


cdef int sum_of_waits(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Negative binomial: the failures in whole[2] waits at rate real[0]."""
    cdef int64_t _, total = 0
    for _ in range(node.whole[2]):
        total += failures_in(-next_log(cursor), node.real[0])
    out.whole = total
    return 0


cdef int inverted_wait(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Geometric, from one word alone however long the wait, so that it rises with the word."""
    out.whole = oriented(node, failures_in(fine_exponential_of(next_word(cursor)), node.real[0]))
    return 0


cdef int inverted_integer(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """whole[0] + floor(u whole[2]) from one word however wide the range; 0 stands for 2**64."""
    cdef word w = next_word(cursor), count = node.whole[2]
    out.whole = <word>node.whole[0] + (multiply_high(w, count) if count else w)
    return 0


cdef int urn(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Hypergeometric: whole[2] draws from whole[4] items, of which whole[3] are marked."""
    cdef word marked = node.whole[3], total = node.whole[4]
    cdef int64_t drawn
    for drawn in range(node.whole[2]):
        marked -= multiply_high(next_word(cursor), total - drawn) < marked
    out.whole = oriented(node, node.whole[3] - marked)
    return 0


define_step("uniform_product", WHOLE, uniform_product)
define_step("count_successes", WHOLE, count_successes)
define_step("count_failures", WHOLE, count_failures)
define_step("waits_that_fit", WHOLE, waits_that_fit)
define_step("sum_of_waits", WHOLE, sum_of_waits)
define_step("inverted_wait", WHOLE, inverted_wait)
define_step("inverted_integer", WHOLE, inverted_integer)
define_step("urn", WHOLE, urn)
