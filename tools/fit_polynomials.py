"""Prints the polynomial coefficients of `src/common/elementary.pxd`, constant term first.

Each is a Chebyshev fit, within a small factor of the minimax one, to what is left of a function
once its leading terms are taken out.
"""

import mpmath as mp

mp.mp.dps = 80
TINY = mp.mpf("1e-30")  # the remainders are 0 / 0 at zero itself


def in_square(remainder):
    return lambda square: remainder(mp.sqrt(square))


def main():
    log_reach = (3 - 2 * mp.sqrt(2)) ** 2
    exp_reach = mp.log(2) / 2
    fits = {
        "log": (in_square(lambda s: (2 * mp.atanh(s) - 2 * s) / s**3), [TINY, log_reach], 7),
        "exp": (lambda r: mp.hyp1f1(1, 3, r) / 2, [-exp_reach, exp_reach], 10),
        "sin_pi": (in_square(lambda x: (mp.sinpi(x) - mp.pi * x) / x**3), [TINY, 1 / 16], 6),
        "cos_pi": (in_square(lambda x: (mp.cospi(x) - 1) / x**2), [TINY, 1 / 16], 7),
        "atan": (in_square(lambda t: (mp.atan(t) - t) / t**3), [TINY, 1 / 4], 13),
    }
    for name, (function, interval, terms) in fits.items():
        coefficients, error = mp.chebyfit(function, interval, terms, error=True, asc=True)
        print(name, f"(error {float(error):.1e})", [float(c) for c in coefficients])


if __name__ == "__main__":
    main()
