"""The passes of a shuffle that vectorise."""

from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport uint32_t

from common.bits cimport WholeOut, word


cdef void scale_words(word* w, word count, Py_ssize_t n) noexcept nogil:
    """Word i becomes the top of its product with count + i, which is below 2**32."""
    cdef word factor
    cdef Py_ssize_t i
    for i in range(n):
        factor = <uint32_t>(count + i)
        w[i] = ((w[i] >> 32) * factor + (<uint32_t>w[i] * factor >> 32)) >> 32


cdef void widen_run(const uint32_t* narrow, WholeOut wide, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        wide[i] = narrow[i]


WIDEN_RUN = PyCapsule_New(<void*>widen_run, "rvc.widen_run", NULL)
SCALE_WORDS = PyCapsule_New(<void*>scale_words, "rvc.scale_words", NULL)
