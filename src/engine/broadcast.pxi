# Reads broadcast parameters a tile at a time, so that none is ever expanded in full.

cdef void broadcast_operand(Operand* operand, cnp.ndarray values, cnp.ndarray target) noexcept:
    """The values must broadcast to the target's shape, and both must outlive the operand."""
    cdef int axis, own, ndim = cnp.PyArray_NDIM(target)
    operand.data = <const char*>cnp.PyArray_DATA(values)
    operand.constant = cnp.PyArray_SIZE(values) == 1
    operand.contiguous = (
        cnp.PyArray_SIZE(values) == cnp.PyArray_SIZE(target) and cnp.PyArray_IS_C_CONTIGUOUS(values)
    )
    operand.ndim, operand.shape = ndim, cnp.PyArray_DIMS(target)
    for axis in range(ndim):
        own = axis - (ndim - cnp.PyArray_NDIM(values))
        operand.strides[axis] = 0
        if own >= 0 and cnp.PyArray_DIM(values, own) != 1:
            operand.strides[axis] = cnp.PyArray_STRIDE(values, own)


cdef const void* gather(
    const Operand* operand, Py_ssize_t start, Py_ssize_t n, word* buffer
) noexcept nogil:
    """Elements start to start + n in C order: in place if they lie so, else in the buffer."""
    cdef cnp.npy_intp index[MAX_DIMS]
    cdef const char* element = operand.data
    cdef Py_ssize_t i, length, step, done = 0
    cdef int axis, last = operand.ndim - 1
    cdef word value
    if operand.constant:
        value = (<const word*>element)[0]
        for i in range(n):
            buffer[i] = value
        return buffer
    if operand.contiguous:
        return element + 8 * start
    for axis in range(last, -1, -1):
        index[axis] = start % operand.shape[axis]
        start //= operand.shape[axis]
        element += index[axis] * operand.strides[axis]
    step = operand.strides[last]
    while True:
        length = min(n - done, operand.shape[last] - index[last])
        for i in range(length):
            buffer[done + i] = (<const word*>(element + i * step))[0]
        done += length
        if done == n:
            return buffer
        element -= index[last] * step
        index[last] = 0
        for axis in range(last - 1, -1, -1):
            index[axis] += 1
            element += operand.strides[axis]
            if index[axis] < operand.shape[axis]:
                break
            element -= index[axis] * operand.strides[axis]
            index[axis] = 0
