# A quantile function as polynomial pieces, found by a guide table: Chen and Asau (1974).
# The tables are those of `_numerics/_pieces.py`: first keys, rows of terms, shifts and the guide.

# An entry of the guide holds a piece's number, this flag, and the shift from a key to its s.
cdef enum:
    SEVERAL = 64
    PIECE_SHIFT = 7
    TERMS = 8
    # With so many bits of s, one step outweighs the polynomial's rounding, so values never fall.
    S_BITS = 46
    STRETCH_BITS = 40  # the same with room to spare; a stretch of 2**-40 of a piece is straight

cdef extern from *:
    # As in `_numerics/_keys.py`: the bits of 2**-65, and 128 octaves of 2**52 keys.
    const word KEY_ORIGIN "0x3BE0000000000000ULL"
    const word KEY_END "0x0800000000000000ULL"


cdef inline word key_of(word w) noexcept nogil:
    """Rises with the word, by 2**52 for each halving of the nearer tail."""
    cdef word from_end = as_word(lower(fold(w))) - KEY_ORIGIN
    return KEY_END - from_end if w >> 63 else from_end


cdef inline word word_at(word key) noexcept nogil:
    cdef word tail = <word>ldexp(as_double(min(key, KEY_END - key) + KEY_ORIGIN), 64)
    return tail if 2 * key <= KEY_END else 0 - tail


cdef word find_piece(const Node* node, word key) noexcept nogil:
    """The guide's entry for a key whose cell holds several pieces."""
    cdef const word* starts = <const word*>node.table[0]
    cdef const uint32_t* cell = <const uint32_t*>node.table[3] + (key >> node.whole[0])
    cdef word piece = cell[0] >> PIECE_SHIFT, left = (cell[1] >> PIECE_SHIFT) - piece + 1, half
    while left > 1:
        half = left >> 1
        piece += half if starts[piece + half] <= key else 0
        left -= half
    return piece << PIECE_SHIFT | (<const uint8_t*>node.table[2])[piece]


cdef inline double rise_at(const double* row, double s) noexcept nogil:
    """The polynomial less its constant term."""
    cdef double rest = row[4] + s * (row[5] + s * (row[6] + s * row[7]))
    return s * (row[1] + s * (row[2] + s * (row[3] + s * rest)))


cdef void evaluate_pieces(
    const Node* node, const word* w, RealOut out, Py_ssize_t n
) noexcept nogil:
    cdef const double* rows = <const double*>node.table[1]
    cdef const uint32_t* guide = <const uint32_t*>node.table[3]
    cdef const double* row
    cdef int64_t guide_shift = node.whole[0]
    cdef Words keys, entries
    cdef Py_ssize_t i
    cdef word flags = 0, s_bits
    for i in range(n):
        keys[i] = key_of(w[i])
        entries[i] = keys[i] >> guide_shift
    for i in range(n):
        entries[i] = guide[entries[i]]
        flags |= entries[i]
    for i in range(n if flags & SEVERAL else 0):
        if entries[i] & SEVERAL:
            entries[i] = find_piece(node, keys[i])
    for i in range(n):
        s_bits = keys[i] << (entries[i] & 63) >> (64 - S_BITS)
        out[i] = as_double(s_bits << (52 - S_BITS) | as_word(1.0)) - 1.0
        entries[i] = TERMS * (entries[i] >> PIECE_SHIFT)
    for i in range(evaluate_rows(rows, entries, out, n), n):
        row = rows + entries[i]
        out[i] = smaller(row[0] + rise_at(row, out[i]), row[TERMS])


cdef int real_quantile(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    evaluate_pieces(node, w, <double*>out, n)
    return 0


cdef int64_t wide_value(const Node* node, word w, double rough) noexcept nogil:
    """The floor of a value, with the low bits that a double or the steps of s would skip.

    The word is placed within its piece exactly, and a side word places it between two words.
    """
    cdef word piece = find_piece(node, key_of(w)) >> PIECE_SHIFT
    cdef const double* row = <const double*>node.table[1] + TERMS * piece
    cdef const word* keys = <const word*>node.table[0] + piece
    cdef double size = larger(-row[0], row[TERMS]), span = row[TERMS] - row[0]
    if row[1] == 0 or (size <= ldexp(1, 53) and span <= ldexp(1, S_BITS)):
        return <int64_t>floor(rough)
    cdef word first = word_at(keys[0]), words = word_at(keys[1]) - first
    if words == 0:  # so far out that the piece lies between two words
        return <int64_t>floor(rough)
    if w < first or w - first >= words:  # its key was rounded into the piece
        return <int64_t>floor(row[0] if w < first else row[TERMS])
    cdef word stretch = max(words >> STRETCH_BITS, <word>1), offset = w - first
    cdef word start = offset - offset % stretch
    cdef double low = row[0] - floor(row[0]) + rise_at(row, <double>start / words)
    cdef double high = row[0] - floor(row[0]) + rise_at(row, <double>(start + stretch) / words)
    cdef double share = (offset - start + unit(side_word(w, 1))) / stretch
    cdef double rest = low - floor(low) + (high - low) * share
    cdef word base = <int64_t>floor(row[0]), room = <word><int64_t>floor(row[TERMS]) - base
    return base + min(as_count(low) + as_count(rest), room)


cdef inline word as_count(double x) noexcept nogil:
    return <word>smaller(larger(x, 0.0), BELOW_TWO_TO_64)


cdef int whole_quantile(const Node* node, const word* w, void* out, Py_ssize_t n) except -1 nogil:
    cdef Reals smooth
    cdef WholeOut values = <int64_t*>out
    cdef const double* rows = <const double*>node.table[1]
    cdef int64_t origin = node.whole[1]
    cdef double wide = ldexp(1, S_BITS)
    cdef Py_ssize_t i
    evaluate_pieces(node, w, smooth, n)
    for i in range(n):
        values[i] = origin + <int64_t>floor(smooth[i])
    for i in range(n if larger(-rows[0], rows[node.length[1] - 1]) > wide else 0):
        if fabs(smooth[i]) > wide:
            values[i] = origin + wide_value(node, w[i], smooth[i])
    return 0
