# A permutation of arange(n), built as it grows.

cdef struct Order:
    void* data
    bint narrow  # in 32 bits, to need half the cache


cdef inline void insert_run(
    Item* order, Py_ssize_t first, const word* targets, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i, fetched = 0
    cdef word target
    if first * sizeof(Item) > CACHED_BYTES:
        fetched = n
        for i in range(min(n, FETCH_AHEAD)):
            prefetch(order + targets[i])
    for i in range(n):
        if i + FETCH_AHEAD < fetched:
            prefetch(order + targets[i + FETCH_AHEAD])
        target = targets[i]
        order[first + i] = order[target]
        order[target] = first + i


cdef int insert_steps(
    void* context, Source* source, Py_ssize_t start, Py_ssize_t stop
) except -1 nogil:
    cdef const Order* order = <const Order*>context
    cdef Py_ssize_t n
    cdef Words targets
    while start < stop:
        n = next_tile(source, stop - start)
        take_targets(source, start + 1, targets, n)
        if order.narrow:
            insert_run(<uint32_t*>order.data, start + 1, targets, n)
        else:
            insert_run(<uint64_t*>order.data, start + 1, targets, n)
        start += n
    return 0


cdef void widen(int64_t* order, Py_ssize_t n) noexcept nogil:
    """Expands the 32-bit values at the start of the array over all of it, last first."""
    cdef uint32_t narrow[TILE]
    cdef Py_ssize_t i, count
    while n:
        count = min(n, TILE)
        n -= count
        memcpy(narrow, <uint32_t*>order + n, 4 * count)
        for i in range(count):
            order[n + i] = narrow[i]


def random_order(generator, n):
    """A shuffled `arange(n)`."""
    cdef cnp.ndarray result = output_array(n, cnp.NPY_INT64, None, None)
    cdef Py_ssize_t count = cnp.PyArray_SIZE(result)
    cdef Order order = Order(cnp.PyArray_DATA(result), count > 4096 and <word>count >> 32 == 0)
    if count:
        (<int64_t*>order.data)[0] = 0
        run(stream_of(generator), insert_steps, &order, count - 1, 1, False)
    if order.narrow:
        with nogil:
            widen(<int64_t*>order.data, count)
    return result
