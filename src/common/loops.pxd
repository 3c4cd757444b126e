from libc.stdint cimport int64_t, uint16_t

from common.bits cimport word

cdef extern from "loops.h" nogil:
    word keep_scalar "rvc_keep_scalar"(word value)
    Py_ssize_t try_layers "rvc_try_layers"(
        const double* table, word mask, const word* words, double* out, Py_ssize_t n,
        int* doubtful, Py_ssize_t* doubts,
    )
    void look_up_top "rvc_look_up_top"(
        const signed char* table, int bits, const word* words, int64_t* out, Py_ssize_t n
    )
    Py_ssize_t rank_words "rvc_rank_words"(
        const uint16_t* steps, int first, const word* words, int64_t* out, Py_ssize_t n,
        int* doubtful, Py_ssize_t* doubts,
    )
    Py_ssize_t evaluate_rows "rvc_evaluate_rows"(
        const double* rows, const word* starts, double* s, Py_ssize_t n
    )
    void scale_units "rvc_scale_units"(
        const word* words, double low, double width, double* out, Py_ssize_t n
    )
    void scale_words "rvc_scale_words"(
        const word* words, word count, word growth, word low, int64_t* out, Py_ssize_t n
    )
