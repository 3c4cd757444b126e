# Runs a call's work under the generator's lock: at once if it is short, else without the GIL, in
# pieces that Ctrl-C can come between, and on several threads if it is long enough to pay for them.

cdef enum:
    KEEP_GIL_WORDS = 1024
    PIECE_WORDS = 8192
    SHARE_WORDS = 131072  # the least that is worth a thread's start

cdef double SIGNAL_INTERVAL = 0.05


cdef struct Plan:
    Work work
    void* context
    Py_ssize_t words_each
    bint cancelled


cdef int work_in_pieces(
    Plan* plan, Source* source, Py_ssize_t start, Py_ssize_t stop
) except -1 nogil:
    cdef Py_ssize_t piece = max(PIECE_WORDS // plan.words_each, 1), end
    cdef double checked = seconds()
    while start < stop and not plan.cancelled:
        end = min(start + piece, stop)
        plan.work(plan.context, source, start, end)
        start = end
        if start < stop and seconds() - checked > SIGNAL_INTERVAL:
            with gil:
                PyErr_CheckSignals()
            checked = seconds()
    return 0


@cython.final
cdef class Team:
    """Threads that claim ranges of a call until none is left. They live for that call alone."""

    cdef Plan* plan
    cdef const Source* origin
    cdef Py_ssize_t items, claimed, members
    cdef object error

    def serve(self) -> None:
        cdef Source source
        cdef Py_ssize_t start, stop
        cdef Py_ssize_t least = max(SHARE_WORDS // self.plan.words_each, 1)
        try:
            while self.claimed < self.items and not self.plan.cancelled:
                # Shrinking claims let the threads finish together, however fast each one runs.
                start = self.claimed
                stop = start + (max((self.items - start) // (2 * self.members), least) + 7) // 8 * 8
                self.claimed = stop = min(stop, self.items)
                start_source(
                    &source, self.origin.key, self.origin.flip,
                    self.origin.position + <word>start * self.plan.words_each,
                )
                with nogil:
                    work_in_pieces(self.plan, &source, start, stop)
                PyErr_CheckSignals()
        except BaseException as error:
            self.fail(error)

    cdef fail(self, error):
        self.plan.cancelled = True
        if self.error is None:
            self.error = error

    cdef complete(self):
        helpers = []
        try:
            for _ in range(self.members - 1):
                helper = threading.Thread(target=self.serve, name="rvc")
                helper.start()
                helpers.append(helper)
        except RuntimeError:
            pass  # fewer threads give the same values
        except BaseException as error:
            self.fail(error)
        self.serve()
        # A helper writes to this call's memory, so even an interrupt must wait for it.
        while helpers:
            try:
                helpers[len(helpers) - 1].join()
                helpers.pop()
            except BaseException as error:
                self.fail(error)
        self.items = 0
        if self.error is not None:
            raise self.error


cdef int run(
    Stream stream, Work work, void* context, Py_ssize_t items, Py_ssize_t words_each, bint split
) except -1:
    """`split` promises that every item takes exactly `words_each` words, and allows threads.

    After an error or an interrupt, a native stream is back where it began.
    """
    cdef Plan plan = Plan(work, context, max(words_each, 1), False)
    cdef Source* source = stream.source
    cdef double words = <double>items * plan.words_each
    cdef Team team
    stream.acquire()
    cdef word began = source.position
    try:
        if words <= KEEP_GIL_WORDS:
            work(context, source, 0, items)
        elif (
            split and stream.threads > 1 and words >= 2 * SHARE_WORDS and words_each
            and source.foreign == NULL
        ):
            team = Team()
            team.plan, team.origin, team.items = &plan, source, items
            team.members = <Py_ssize_t>min(<double>stream.threads, words / SHARE_WORDS)
            team.complete()
            source.position = began + <word>items * words_each
        else:
            with nogil:
                work_in_pieces(&plan, source, 0, items)
    except BaseException:
        source.position = began
        raise
    finally:
        stream.release()
    return 0
