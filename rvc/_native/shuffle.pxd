from rvc._native.source cimport Source


cdef void shuffle_memory(
    Source* source, char* data, Py_ssize_t n, Py_ssize_t stride, Py_ssize_t size
) noexcept nogil
