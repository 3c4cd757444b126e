# cython: language_level=3, cdivision=True
"""An SIR epidemic by the direct method of Gillespie (1977), drawing from rvc without the GIL.

Build it with `cythonize -i epidemic.pyx`, and then run `python run.py`.
"""

cimport rvc.capi as capi


def outbreak(rng, long population, long infected, double contact_rate, double recovery_rate):
    """How many are ever infected, and the time at which the last of them recovers."""
    cdef capi.Source* source = capi.source(rng)
    cdef long susceptible = population - infected
    cdef double infections, events, time = 0.0
    with rng.bit_generator.lock, nogil:
        while infected > 0:
            infections = contact_rate * infected * susceptible / population
            events = infections + recovery_rate * infected
            time += capi.exponential(source, 1.0 / events)
            if capi.random(source) * events < infections:
                susceptible -= 1
                infected += 1
            else:
                infected -= 1
    return population - susceptible, time
