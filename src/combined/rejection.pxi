# Rejection: von Neumann (1951), "Various techniques used in connection with random digits".
#
# A trial takes two words: one for the proposal, the only child, and one for the test. The callback
# maps arrays of proposals and uniforms to verdicts. whole[0] is how many trials a value may try in
# one call of it, and whole[1] how many failures in a row are too many.

cdef enum:
    TRIALS_PER_CALL = 4096


cdef object judge(const Node* node, const word[::1] words, uniforms, proposals):
    cdef word[::1] values = proposals.view(np.uint64)
    cdef Py_ssize_t start, n = words.shape[0]
    for start in range(0, n, TILE):
        draw_part(node.children[0], &words[start], &values[start], min(n - start, <Py_ssize_t>TILE))
    return (<object>node.callback)(proposals, uniforms).view(np.uint8)


cdef int accept_each(const Node* node, Cursor* cursors, Value* out, Py_ssize_t n) except -1:
    """Trials made ahead of need save calls of Python and change no value."""
    cdef int pending[TILE]
    cdef word[::1] words, values
    cdef double[::1] levels
    cdef const unsigned char[::1] accepted
    cdef Py_ssize_t left = n, each, failures = 0, i, j, k
    for i in range(n):
        pending[i] = <int>i
    while left:
        each = min(TRIALS_PER_CALL // left, node.whole[0])
        words, uniforms = np.empty(left * each, np.uint64), np.empty(left * each)
        levels = uniforms
        for i in range(left):
            for k in range(i * each, (i + 1) * each):
                words[k] = next_side_word(&cursors[pending[i]])
                levels[k] = next_uniform(&cursors[pending[i]])
        proposals = np.empty(left * each, np.int64 if node.kernel.integer else np.float64)
        accepted = judge(node, words, uniforms, proposals)
        values = proposals.view(np.uint64)
        n, left = left, 0
        for i in range(n):
            for j in range(each):
                if accepted[i * each + j]:
                    out[pending[i]].whole = values[i * each + j]
                    cursors[pending[i]].taken -= 2 * (each - 1 - j)
                    failures = 0
                    break
            else:
                pending[left] = pending[i]
                left += 1
                failures += each
        if failures > node.whole[1]:
            raise ValueError(
                f"{failures} proposals in a row were rejected: bound must be near the greatest "
                "ratio of the density to the proposal's"
            )
        PyErr_CheckSignals()
    return 0


cdef int rejection(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    cdef Cursor cursors[TILE]
    cdef Py_ssize_t i
    for i in range(n):
        cursors[i] = cursor_at(w[i])
    with gil:
        return accept_each(node, cursors, <Value*>out, n)


cdef int rejection_step(const Node* node, Cursor* cursor, Value* out) except -1 nogil:
    with gil:
        return accept_each(node, cursor, out, 1)


def rejection_trials(Sampler sampler not None, const word[::1] words):
    """How many proposals the value of each word takes."""
    trials = np.empty(words.shape[0], np.int64)
    cdef int64_t[::1] out = trials
    cdef Cursor cursors[TILE]
    cdef Value values[TILE]
    cdef Py_ssize_t start, n, i
    if sampler.node.kernel.tile != rejection:
        raise TypeError("sampler must be a rejection sampler")
    for start in range(0, words.shape[0], TILE):
        n = min(words.shape[0] - start, <Py_ssize_t>TILE)
        for i in range(n):
            cursors[i] = cursor_at(words[start + i])
        accept_each(&sampler.node, cursors, values, n)
        for i in range(n):
            out[start + i] = cursors[i].taken // 2
    return trials


define_tile("real_rejection", REAL, rejection).step = rejection_step
define_tile("whole_rejection", WHOLE, rejection).step = rejection_step
