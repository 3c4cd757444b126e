# The exact quantile of a mixture, minimum or maximum of integers, from those of its parts.
#
# Each part is a sorted list of 2**64 values, one for each word. Taking so many from the start of
# each list takes a share of the whole law, and the quantile is the value at which that share passes
# the word. Halving one list's range at each step finds it, as in Frederickson and Johnson (1982),
# "The complexity of selection and ranking in X + Y and matrices with sorted columns".
#
# whole[0] is MINIMUM, MAXIMUM, or SUM for a mixture, whose weights times 2**64 are table[0].

cdef struct Search:
    word low, high  # bound how many of the part's values come up to the quantile
    word middle
    int64_t value  # the part's, at that word


cdef word share_taken(const Node* node, const Search* parts) noexcept nogil:
    cdef const word* weights = <const word*>node.table[0]
    cdef Join which = <Join>node.whole[0]
    cdef word flip = UINT64_MAX if which == MINIMUM else 0
    cdef word share = 0 if which == SUM else UINT64_MAX
    cdef Py_ssize_t j
    for j in range(node.child_count):
        if which == SUM:
            share += multiply_high(weights[j], parts[j].middle)
        else:
            share = multiply_high(share, parts[j].middle ^ flip)
    return share ^ flip


cdef inline int look_midway(const Node* child, Search* part) except -1 nogil:
    part.middle = part.low + (part.high - part.low) // 2
    return draw_child(child, &part.middle, &part.value, 1) if part.low < part.high else 0


cdef int select_one(const Node* node, word w, int64_t* out, Search* parts) except -1 nogil:
    """It stops once the values on both sides agree. Further on, a part that dips by rounding could
    displace another's atom.
    """
    cdef Py_ssize_t j, chosen
    cdef int64_t least_left = INT64_MAX
    cdef bint short
    out[0] = INT64_MIN
    w = min(w, UINT64_MAX - 2 * node.child_count)  # each part's share is rounded down
    w = max(w, 2 * <word>node.child_count)
    for j in range(node.child_count):
        parts[j].low, parts[j].high = 0, UINT64_MAX
        look_midway(node.children[j], &parts[j])
    while out[0] < least_left:
        # If the share falls short, the least middle value is taken; else the greatest is not.
        short, chosen = share_taken(node, parts) <= w, -1
        for j in range(node.child_count):
            if parts[j].low < parts[j].high and (
                chosen < 0 or (parts[j].value < parts[chosen].value) == short
            ):
                chosen = j
        if chosen < 0:
            break
        if short:
            out[0] = max(out[0], parts[chosen].value)
            parts[chosen].low = parts[chosen].middle + 1
        else:
            least_left = min(least_left, parts[chosen].value)
            parts[chosen].high = parts[chosen].middle
        look_midway(node.children[chosen], &parts[chosen])
    return 0


cdef int select_each(
    const Node* node, const word* w, void* out, Py_ssize_t n, word* room
) except -1 nogil:
    cdef Py_ssize_t i
    for i in range(n):
        select_one(node, w[i], <int64_t*>out + i, <Search*>room)
        if i % 16 == 15 and node.whole[1]:  # nested searches are slow
            with gil:
                PyErr_CheckSignals()
    return 0


cdef int selection(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    return with_room(select_each, node, w, out, n, node.child_count * sizeof(Search) // 8)


define_tile("selection", WHOLE, selection)
