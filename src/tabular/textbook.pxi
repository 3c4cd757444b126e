# Methods as the textbooks state them, and the kernel that asks Python.

cdef int sequential(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """A search from the start of running totals, the last of which is 1."""
    cdef const double* totals = <const double*>node.table[0]
    cdef double u = next_uniform(cursor)
    cdef Py_ssize_t i = 0
    while totals[i] < u:
        i += 1
    out.whole = (<const int64_t*>node.table[1])[i]
    return 0


cdef int digit_tables(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Marsaglia (1963): a table for each decimal place. A plain table is the case of one place."""
    cdef const int32_t* entries = <const int32_t*>node.table[0]
    cdef const int64_t* sizes = <const int64_t*>node.table[1]
    cdef const int64_t* worths = <const int64_t*>node.table[2]
    cdef int64_t ticket = multiply_high(next_word(cursor), node.whole[0])
    cdef Py_ssize_t place = 0
    while ticket >= sizes[place] * worths[place]:
        ticket -= sizes[place] * worths[place]
        entries += sizes[place]
        place += 1
    out.whole = entries[ticket if worths[place] == 1 else ticket // worths[place]]
    return 0


cdef int uniform_rejection(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """Von Neumann (1951), from equally likely proposals. The table is weight over largest."""
    while True:
        out.whole = multiply_high(next_word(cursor), node.length[0])
        if next_uniform(cursor) <= (<const double*>node.table[0])[out.whole]:
            return 0


cdef int composition(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    """The child picks a segment's rectangle (even) or the triangle above it (odd)."""
    cdef const double* knots = <const double*>node.table[0]
    cdef const double* density = <const double*>node.table[1]
    cdef word pick = next_word(cursor), place = next_side_word(cursor)
    cdef int64_t part
    draw(node.children[0], &pick, &part, 1)
    cdef Py_ssize_t i = part >> 1
    cdef double share = lower(place)
    if part & 1:
        share = sqrt(share) if density[i] < density[i + 1] else 1.0 - sqrt(lower(~place))
    out.real = smaller(knots[i] + share * (knots[i + 1] - knots[i]), knots[i + 1])
    return 0


cdef int ask_python(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    """The callback takes the words as bytes, and gives the values as bytes."""
    with gil:
        values = (<object>node.callback)((<const char*>w)[:8 * n])
        if len(<bytes?>values) != 8 * n:
            raise ValueError(f"the callback must give {n} values")
        memcpy(out, <const char*>values, 8 * n)
    return 0


define_step("sequential", WHOLE, sequential)
define_step("digit_tables", WHOLE, digit_tables)
define_step("uniform_rejection", WHOLE, uniform_rejection)
define_step("composition", REAL, composition)
define_tile("real_callback", REAL, ask_python)
define_tile("whole_callback", WHOLE, ask_python)
