# Words by position. Eight xoshiro256++ lanes make them, and Philox seeds the lanes afresh for each
# block, which gives random access.

cdef enum:
    LANES = 8
    BLOCK = 4096
    UNSEEDED = 1  # no row starts here

ctypedef void (*StepLanes)(word* state, word* out, Py_ssize_t rows, word flip) noexcept nogil


cdef StepLanes lane_loop(str build) except NULL:
    return <StepLanes>PyCapsule_GetPointer(_builds.load("laws", build).STEP_LANES, "rvc.step_lanes")


cdef StepLanes step_for_calls = lane_loop(_builds.CHOSEN)
cdef StepLanes step_for_single_draws = lane_loop(_builds.FOR_SINGLE_DRAWS)


cdef inline void philox(word* counter, const word* key) noexcept nogil:
    """Philox4x64-10, in place: Salmon et al. (2011), "Parallel random numbers"."""
    cdef word a = counter[0], b = counter[1], c = counter[2], d = counter[3]
    cdef word first = key[0], second = key[1]
    for _ in range(10):
        a, b, c, d = (
            multiply_high(c, 0xCA5A826395121157ULL) ^ b ^ first,
            c * 0xCA5A826395121157ULL,
            multiply_high(a, 0xD2E7470EE14C6C93ULL) ^ d ^ second,
            a * 0xD2E7470EE14C6C93ULL,
        )
        first += 0x9E3779B97F4A7C15ULL
        second += 0xBB67AE8584CAA73BULL
    counter[0], counter[1], counter[2], counter[3] = a, b, c, d


cdef void seed_lanes(Source* source, word block) noexcept nogil:
    cdef word counter[4]
    cdef int lane, j
    for lane in range(LANES):
        counter[0], counter[1], counter[2], counter[3] = lane, block, 0, 0
        philox(counter, source.key)
        for j in range(4):
            source.lanes[LANES * j + lane] = counter[j]
    source.lanes_position = block * BLOCK


cdef void seek_lanes(Source* source, word position, StepLanes step_lanes) noexcept nogil:
    cdef word discarded[256]
    cdef word skipped
    if (
        source.lanes_position == UNSEEDED
        or source.lanes_position > position
        or source.lanes_position // BLOCK != position // BLOCK
    ):
        seed_lanes(source, position // BLOCK)
    while source.lanes_position != position:
        skipped = min(position - source.lanes_position, <word>256)
        step_lanes(source.lanes, discarded, skipped // LANES, 0)
        source.lanes_position += skipped


cdef inline void generate(
    Source* source, word position, word* out, word n, StepLanes step_lanes
) noexcept nogil:
    """Both the position and n are multiples of eight."""
    cdef word run
    while n:
        if source.lanes_position != position:
            seek_lanes(source, position, step_lanes)
        run = min(n, BLOCK - position % BLOCK)
        step_lanes(source.lanes, out, run // LANES, source.flip)
        position += run
        out += run
        n -= run
        source.lanes_position = position if position % BLOCK else UNSEEDED


cdef void refill(Source* source, word n) noexcept nogil:
    source.buffer_start = source.position - source.position % LANES
    generate(source, source.buffer_start, source.buffer, n, step_for_single_draws)
    source.buffered = n


cdef void forget_words(Source* source) noexcept nogil:
    source.buffer_start = source.buffered = 0
    source.lanes_position = UNSEEDED


cdef void start_source(Source* source, const word* key, word flip, word position) noexcept nogil:
    source.key[0], source.key[1] = key[0], key[1]
    source.flip, source.position = flip, position
    source.foreign = NULL
    forget_words(source)


cdef void start_private(Source* private, Source* parent) noexcept nogil:
    """Keys a stream by the parent's next two words, for a result of random length."""
    cdef word key[2]
    key[0] = take_word(parent) ^ parent.flip
    key[1] = take_word(parent) ^ parent.flip
    start_source(private, key, parent.flip, 0)
    private.epoch = 0


cdef word refill_and_take(Source* source) noexcept nogil:
    if source.foreign != NULL:
        return source.foreign.next_uint64(source.foreign.state) ^ source.flip
    refill(source, BUFFERED_WORDS)
    source.position += 1
    return source.buffer[source.position - 1 - source.buffer_start]


cdef void take_words(Source* source, word* out, Py_ssize_t n) noexcept nogil:
    cdef word offset, taken, left = n
    cdef Py_ssize_t i
    if source.foreign != NULL:
        for i in range(n):
            out[i] = refill_and_take(source)
        return
    while left:
        offset = source.position - source.buffer_start
        if offset < source.buffered:
            taken = min(left, source.buffered - offset)
            memcpy(out, source.buffer + offset, 8 * taken)
        elif source.position % LANES == 0 and left >= 4 * LANES:
            taken = left - left % LANES
            generate(source, source.position, out, taken, step_for_calls)
        else:
            # Short calls share a long refill; long ones need only the row that they split.
            refill(source, BUFFERED_WORDS if n < 4 * LANES else LANES)
            continue
        source.position += taken
        out += taken
        left -= taken
