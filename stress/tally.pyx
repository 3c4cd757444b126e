# cython: language_level=3, boundscheck=False, wraparound=False
"""Counts values into bins several times faster than sorting them does."""

from libc.stdint cimport int64_t, uint16_t, uint64_t


def tally(
    const int64_t[::1] bits, bint real, const int64_t[::1] edges, const uint16_t[::1] guide,
    int shift, int64_t[::1] counts,
):
    """The edges are in order-preserving form, and the guide gives a first bin for each range."""
    cdef int64_t key, first = edges[0], last = edges[edges.shape[0] - 1]
    cdef Py_ssize_t i, found
    for i in range(bits.shape[0]):
        key = bits[i] ^ (<uint64_t>(bits[i] >> 63) >> 1 if real else 0)
        if key > last:
            found = edges.shape[0]
        else:
            found = guide[(<uint64_t>max(key, first) - <uint64_t>first) >> shift]
            while key > edges[found]:
                found += 1
        counts[found] += 1
