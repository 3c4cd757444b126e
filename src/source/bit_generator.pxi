cdef word next_uint64(void* source) noexcept nogil:
    return take_word(<Source*>source)


cdef uint32_t next_uint32(void* source) noexcept nogil:
    return take_word(<Source*>source) >> 32


cdef double next_double(void* source) noexcept nogil:
    return unit(take_word(<Source*>source))


cdef class Xoshiro256x8(BitGenerator):
    """Xoshiro256x8(seed=None)

    A NumPy bit generator with constant-time access to any position of its 2**64 words.

    Eight interleaved xoshiro256++ lanes make the words, and Philox4x64-10 seeds the lanes afresh
    for each block of 4096. It is not for cryptography.

    Parameters
    ----------
    seed : None, int, sequence of ints or SeedSequence
        With None, fresh entropy comes from the operating system.
    """

    cdef Source source
    cdef Lock own_lock

    def __cinit__(self):
        self.source.lanes_position = UNSEEDED
        self.own_lock = Lock()
        self.own_lock.guarded = &self.source

    def __init__(self, seed=None):
        BitGenerator.__init__(self, seed)
        self.lock = self.own_lock
        self._bitgen.state = &self.source
        self._bitgen.next_uint64 = next_uint64
        self._bitgen.next_uint32 = next_uint32
        self._bitgen.next_double = next_double
        self._bitgen.next_raw = next_uint64
        self.restart(self._seed_seq.generate_state(2, np.uint64), False, 0)

    cdef restart(self, key, bint antithetic, word position):
        cdef word halves[2]
        halves[0], halves[1] = key
        with self.own_lock:
            start_source(&self.source, halves, 0 - <word>antithetic, position)
            self.source.epoch += 1

    @property
    def state(self) -> dict:
        """The key, the position and the seed sequence: all that later draws and spawns need."""
        with self.own_lock:
            return _state.pack(
                self.source.key, self.source.position, self.source.flip != 0, self._seed_seq
            )

    @state.setter
    def state(self, value):
        key, position, antithetic, seed_sequence = _state.unpack(value)
        self.restart(key, antithetic, position)
        if seed_sequence is not None:
            self._seed_seq = seed_sequence

    @property
    def position(self) -> int:
        """How many words have been drawn or skipped."""
        with self.own_lock:
            return self.source.position

    def advance(self, delta):
        """Skip `delta` words in constant time, and return this bit generator."""
        try:
            words = operator.index(delta)
        except TypeError:
            raise TypeError(f"the words to skip must be an integer, got {delta!r}") from None
        with self.own_lock:
            if not 0 <= words <= ~self.source.position:
                raise ValueError(
                    f"the words to skip must be from 0 to {~self.source.position}, got {words}"
                )
            self.source.position += <word>words
        return self

    def stream(self, name):
        """The independent child that this key and the name, an integer or a string, determine."""
        cdef word counter[4]
        counter[0], counter[1], counter[2], counter[3] = _state.stream_counter(name)
        philox(counter, self.source.key)
        key = [counter[0], counter[1]]
        cdef Xoshiro256x8 child = type(self)(key)
        child.restart(key, self.source.flip != 0, 0)
        return child

    def antithetic(self):
        """A twin at the same position whose words are the complements of these."""
        cdef Xoshiro256x8 twin = copy.copy(self)
        twin.restart(twin.source.key, twin.source.flip == 0, twin.source.position)
        return twin

    def spawn(self, n_children):
        """Independent children from the seed sequence; a twin's are the twins of its partner's."""
        if operator.index(n_children) < 0:
            raise ValueError(f"n_children must be at least 0, got {n_children}")
        children = BitGenerator.spawn(self, n_children)
        return [child.antithetic() for child in children] if self.source.flip else children

    def __reduce__(self):
        state = self.state
        # A seed sequence of the user's own class is not in the state, so it travels as the seed.
        return type(self), (self._seed_seq if state["seed_sequence"] is None else 0,), state

    def __setstate__(self, state):
        self.state = state


cdef extern from *:
    """
    static void rvc_rename(PyTypeObject *type, const char *name) { type->tp_name = name; }
    """
    void rvc_rename(PyTypeObject* type, const char* name)

# Pickles name a class by its module, and only the public name is promised to last.
rvc_rename(<PyTypeObject*>Xoshiro256x8, "rvc.Xoshiro256x8")
