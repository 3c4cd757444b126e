# A permutation of arange(n), built as it grows.

ctypedef void (*WidenRun)(const uint32_t* narrow, int64_t* wide, Py_ssize_t n) noexcept nogil
ctypedef void (*InsertTile)(uint32_t*, Py_ssize_t first, const word*, Backlog*) noexcept nogil

cdef InsertTile insert_tile = <InsertTile>PyCapsule_GetPointer(
    PASSES.INSERT_TILE, "rvc.insert_tile"
)
cdef WidenRun widen_run = <WidenRun>PyCapsule_GetPointer(PASSES.WIDEN_RUN, "rvc.widen_run")

cdef enum:
    WIDE_ITEMS = 4096  # the most int64s that fit a 32 KiB L1 cache
    FETCHED_AHEAD = TILE // 2  # quicker than both a shorter lead and a whole tile in one burst

cdef struct Order:
    void* data
    bint narrow  # in 32 bits, to need half the cache


cdef inline void insert(Item* order, Py_ssize_t item, word target) noexcept nogil:
    order[item] = order[target]
    order[target] = item


cdef inline void insert_run(
    Item* order, Py_ssize_t first, const word* targets, Py_ssize_t n
) noexcept nogil:
    """Four targets at a time, as in `swap_run`."""
    cdef Py_ssize_t i, j, fetched = n if first * sizeof(Item) > CACHED_BYTES else 0
    cdef word a, b, c, d
    for j in range(min(fetched, FETCHED_AHEAD)):
        prefetch(order + targets[j])
    for i in range(0, n - 3, 4):
        if i + FETCHED_AHEAD + 4 <= fetched:
            for j in range(4):
                prefetch(order + targets[i + FETCHED_AHEAD + j])
        a, b, c, d = targets[i], targets[i + 1], targets[i + 2], targets[i + 3]
        insert(order, first + i, a)
        insert(order, first + i + 1, b)
        insert(order, first + i + 2, c)
        insert(order, first + i + 3, d)
    for i in range(n & ~3, n):
        insert(order, first + i, targets[i])


cdef void insert_tiles(
    uint32_t* order, Source* source, Py_ssize_t first, Py_ssize_t count, word* room
) noexcept nogil:
    cdef Tiles tiles
    cdef word* targets
    start_tiles(&tiles, source, count, room)
    for _ in range(count):
        targets = next_tile_words(&tiles)
        scale_words(targets, first + 1, TILE)
        insert_tile(order, first, targets, &tiles.backlog)
        first += TILE
    finish_tiles(&tiles, source)


cdef int insert_steps(
    void* context, Source* source, Py_ssize_t start, Py_ssize_t stop
) except -1 nogil:
    cdef const Order* order = <const Order*>context
    cdef Py_ssize_t n
    cdef Words[2] room
    cdef word* targets = room[0]
    cdef bint is_cached
    while start < stop:
        is_cached = start * sizeof(uint32_t) <= CACHED_BYTES
        n = whole_tiles(source, stop - start) if order.narrow and wide_vectors and is_cached else 0
        if n:
            insert_tiles(<uint32_t*>order.data, source, start + 1, n, targets)
            start += n * TILE
            continue
        n = tile_length(source, stop - start)
        take_targets(source, start + 1, targets, n)
        if order.narrow:
            insert_run(<uint32_t*>order.data, start + 1, targets, n)
        else:
            insert_run(<uint64_t*>order.data, start + 1, targets, n)
        start += n
    return 0


cdef void widen(int64_t* order, Py_ssize_t n) noexcept nogil:
    """Expands the 32-bit values at the start of the array. An upper half overwrites none."""
    cdef const uint32_t* narrow = <const uint32_t*>order
    cdef Py_ssize_t half
    while n > 1:
        half = (n + 1) // 2
        widen_run(narrow + half, order + half, n - half)
        n = half
    order[0] = narrow[0]


def random_order(generator, n):
    """A shuffled `arange(n)`."""
    cdef cnp.ndarray result = output_array(n, cnp.NPY_INT64, None, None)
    cdef Py_ssize_t count = cnp.PyArray_SIZE(result)
    cdef bint narrow = count > WIDE_ITEMS and <word>count >> 32 == 0
    cdef Order order = Order(cnp.PyArray_DATA(result), narrow)
    if count:
        (<int64_t*>order.data)[0] = 0
        run(stream_of(generator), insert_steps, &order, count - 1, 1, IN_TURN)
    if order.narrow:
        with nogil:
            widen(<int64_t*>order.data, count)
    return result
