"""Fisher-Yates shuffles: Durstenfeld (1964), Algorithm 235, run forwards.

Step i swaps item i with one of items 0 to i, so n items take n - 1 words, and the inside-out form,
which builds a permutation without a first pass, gives the same order.
"""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from common.bits cimport TILE, Words, multiply_high, prefetch, word
from rvc._native.engine cimport output_array, run
from rvc._native.source cimport Source, Stream, stream_of, take_words

cnp.import_array()

cdef enum:
    CACHED_BYTES = 1 << 20  # beyond this, targets are fetched ahead of their swaps
    FETCH_AHEAD = 32

cdef struct Items:
    char* data
    Py_ssize_t stride
    Py_ssize_t size

ctypedef fused Item:
    uint8_t
    uint16_t
    uint32_t
    uint64_t


cdef inline void swap_items(char* first, char* second, Item* kind) noexcept nogil:
    cdef Item a, b
    memcpy(&a, first, sizeof(Item))
    memcpy(&b, second, sizeof(Item))
    memcpy(first, &b, sizeof(Item))
    memcpy(second, &a, sizeof(Item))


cdef inline void swap_bytes(char* first, char* second, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(size // 8):
        swap_items(first + 8 * k, second + 8 * k, <uint64_t*>NULL)
    for k in range(size - size % 8, size):
        swap_items(first + k, second + k, <uint8_t*>NULL)


cdef void swap_run(
    char* data, Py_ssize_t stride, Py_ssize_t first, const word* w, Py_ssize_t n, Item* kind
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(first, first + n):
        swap_items(
            data + i * stride, data + <Py_ssize_t>multiply_high(w[i - first], i + 1) * stride, kind
        )


cdef int shuffle_steps(void* context, Source* source, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
    cdef const Items* items = <const Items*>context
    cdef char* data = items.data
    cdef Py_ssize_t i, n, stride = items.stride, first = start + 1
    cdef Words w
    while first <= stop:
        n = min(stop + 1 - first, TILE)
        take_words(source, w, n)
        if first * items.size > CACHED_BYTES:
            for i in range(n):
                prefetch(data + <Py_ssize_t>multiply_high(w[i], first + i + 1) * stride)
        if items.size == 8:
            swap_run(data, stride, first, w, n, <uint64_t*>NULL)
        elif items.size == 4:
            swap_run(data, stride, first, w, n, <uint32_t*>NULL)
        elif items.size == 2:
            swap_run(data, stride, first, w, n, <uint16_t*>NULL)
        elif items.size == 1:
            swap_run(data, stride, first, w, n, <uint8_t*>NULL)
        else:
            for i in range(n):
                swap_bytes(
                    data + (first + i) * stride,
                    data + <Py_ssize_t>multiply_high(w[i], first + i + 1) * stride,
                    items.size,
                )
        first += n
    return 0


cdef void shuffle_memory(
    Source* source, char* data, Py_ssize_t n, Py_ssize_t stride, Py_ssize_t size
) noexcept nogil:
    """Shuffles n items of `size` bytes that lie `stride` bytes apart. The caller holds the lock."""
    cdef Items items = Items(data, stride, size)
    shuffle_steps(&items, source, 0, n - 1)


def shuffle_rows(generator, cnp.ndarray array not None) -> None:
    """Shuffles along the first axis. The array is writable and each row is contiguous."""
    cdef Py_ssize_t n = cnp.PyArray_DIM(array, 0)
    if n < 2:
        return
    cdef Items items = Items(
        <char*>cnp.PyArray_DATA(array), cnp.PyArray_STRIDE(array, 0), cnp.PyArray_NBYTES(array) // n
    )
    if not (<object>array).dtype.hasobject:
        run(stream_of(generator), shuffle_steps, &items, n - 1, 1, False)
        return
    # Another thread must not see a reference in mid-swap, so objects keep the GIL.
    cdef Stream stream = stream_of(generator)
    stream.acquire()
    shuffle_steps(&items, stream.source, 0, n - 1)
    stream.release()


cdef void insert_run(Item* order, Py_ssize_t first, word* w, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    cdef word target
    if first * sizeof(Item) > CACHED_BYTES:
        for i in range(min(n, FETCH_AHEAD)):
            prefetch(order + multiply_high(w[i], first + i + 1))
        for i in range(n):
            if i + FETCH_AHEAD < n:
                prefetch(order + multiply_high(w[i + FETCH_AHEAD], first + i + FETCH_AHEAD + 1))
            target = multiply_high(w[i], first + i + 1)
            order[first + i] = order[target]
            order[target] = first + i
    else:
        for i in range(first, first + n):
            target = multiply_high(w[i - first], i + 1)
            order[i] = order[target]
            order[target] = i


cdef int insert_steps(void* context, Source* source, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
    cdef const Items* items = <const Items*>context
    cdef Py_ssize_t n, first = start + 1
    cdef Words w
    while first <= stop:
        n = min(stop + 1 - first, TILE)
        take_words(source, w, n)
        if items.size == 4:
            insert_run(<uint32_t*>items.data, first, w, n)
        else:
            insert_run(<uint64_t*>items.data, first, w, n)
        first += n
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
    """A shuffled `arange(n)`, built in 32 bits where it can be, to need half the cache."""
    cdef cnp.ndarray order = output_array(n, cnp.NPY_INT64, None, None)
    cdef Py_ssize_t count = cnp.PyArray_SIZE(order)
    cdef Items items = Items(<char*>cnp.PyArray_DATA(order), 0, 4 if count >> 32 == 0 else 8)
    if count:
        (<int64_t*>items.data)[0] = 0
        run(stream_of(generator), insert_steps, &items, count - 1, 1, False)
        if items.size == 4:
            widen(<int64_t*>items.data, count)
    return order
