"""CPU detection, compiled for the baseline so that it runs anywhere."""

cdef extern from "cpu.h":
    int rvc_widest_build()


def supported_builds() -> tuple:
    """The kernel builds that this CPU and operating system can run, narrowest first."""
    return ("baseline", "avx2", "avx512")[:rvc_widest_build() + 1]
