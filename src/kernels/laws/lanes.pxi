# The word source's inner loop, which `rvc._native.source` takes from the chosen build.

from cpython.pycapsule cimport PyCapsule_New

cdef extern from "lanes.h" nogil:
    void rvc_step_lanes(word* state, word* out, Py_ssize_t rows)


cdef void step_lanes(word* state, word* out, Py_ssize_t rows, word flip) noexcept nogil:
    cdef Py_ssize_t i
    rvc_step_lanes(state, out, rows)
    if flip:
        for i in range(8 * rows):
            out[i] = ~out[i]


STEP_LANES = PyCapsule_New(<void*>step_lanes, "rvc.step_lanes", NULL)
