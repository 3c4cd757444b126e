# The elementary functions for Python: set-up constants need the same bits on every machine too.

from common.kernel cimport Node

cdef enum Function:
    LOG
    LOG1P
    EXP
    EXPM1
    SIN_PI
    COS_PI
    ATAN

FUNCTIONS = ("log", "log1p", "exp", "expm1", "sin_pi", "cos_pi", "atan")


cdef int evaluate(const Node* node, const word* w, void* values, Py_ssize_t n) except -1 nogil:
    """Reads each word as the bits of an argument."""
    cdef const double* x = <const double*>w
    cdef RealOut out = <double*>values
    cdef Function function = <Function>node.whole[0]
    cdef Py_ssize_t i
    if function == LOG:
        for i in range(n):
            out[i] = log(x[i])
    elif function == LOG1P:
        for i in range(n):
            out[i] = log1p(x[i])
    elif function == EXP:
        for i in range(n):
            out[i] = exp(x[i])
    elif function == EXPM1:
        for i in range(n):
            out[i] = expm1(x[i])
    elif function == SIN_PI:
        for i in range(n):
            out[i] = sin_pi(x[i])
    elif function == COS_PI:
        for i in range(n):
            out[i] = cos_pi(x[i])
    else:
        for i in range(n):
            out[i] = atan(x[i])
    return 0


define_tile("elementary", REAL, evaluate)
