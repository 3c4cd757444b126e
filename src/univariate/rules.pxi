# Each method's kernel, and what its parameters may be.

class RangeError(OverflowError, ValueError):
    """NumPy raises the one for an infinite range and the other for a negative one."""


cdef bint is_interval(const Value* given) noexcept nogil:
    cdef double width = given[1].real - given[0].real
    return 0.0 <= width <= DBL_MAX


cdef bint is_triangle(const Value* given) noexcept nogil:
    cdef double width = given[2].real - given[0].real
    return given[0].real <= given[1].real <= given[2].real and 0.0 < width <= DBL_MAX


cdef double largest_mean = LARGEST_POISSON_MEAN


cdef bint counts_fit(const Value* given) noexcept nogil:
    cdef double n = given[0].real, p = given[1].real
    return (1.0 - p) / p * (n + 10.0 * sqrt(n)) <= largest_mean


cdef bint urn_suffices(const Value* given) noexcept nogil:
    return <word>given[2].whole <= <word>given[0].whole + <word>given[1].whole


cdef Law RANDOM = Law("random")
cdef Law RANDOM32 = Law("random32")
cdef Law STANDARD_NORMAL = Law("standard_normal")
cdef Law STANDARD_EXPONENTIAL = Law("standard_exponential")
cdef Law STANDARD_GAMMA = Law("standard_gamma", ("shape", NON_NEGATIVE))
cdef Law UNIFORM = Law("uniform", ("low", ANY), ("high", ANY))
UNIFORM.requiring(is_interval, "high - low must be finite and >= 0", RangeError)
cdef Law NORMAL = Law("normal", ("loc", ANY), ("scale", NON_NEGATIVE))
cdef Law LOGNORMAL = Law("lognormal", ("mean", ANY), ("sigma", NON_NEGATIVE))
cdef Law EXPONENTIAL = Law("exponential", ("scale", NON_NEGATIVE_OR_INFINITE))
cdef Law GAMMA = Law("gamma", ("shape", NON_NEGATIVE), ("scale", NON_NEGATIVE))
cdef Law BETA = Law("beta", ("a", POSITIVE), ("b", POSITIVE))
cdef Law CHISQUARE = Law("chisquare", ("df", POSITIVE))
cdef Law NONCENTRAL_CHISQUARE = Law(
    "noncentral_chisquare", ("df", POSITIVE), ("nonc", NON_NEGATIVE)
)
cdef Law F = Law("f", ("dfnum", POSITIVE_OR_INFINITE), ("dfden", POSITIVE_OR_INFINITE))
cdef Law NONCENTRAL_F = Law(
    "noncentral_f", ("dfnum", POSITIVE), ("dfden", POSITIVE_OR_INFINITE), ("nonc", NON_NEGATIVE)
)
cdef Law STANDARD_T = Law("standard_t", ("df", POSITIVE_OR_INFINITE))
cdef Law STANDARD_CAUCHY = Law("standard_cauchy")
cdef Law LAPLACE = Law("laplace", ("loc", ANY), ("scale", NON_NEGATIVE))
cdef Law LOGISTIC = Law("logistic", ("loc", ANY), ("scale", NON_NEGATIVE))
cdef Law GUMBEL = Law("gumbel", ("loc", ANY), ("scale", NON_NEGATIVE))
cdef Law WEIBULL = Law("weibull", ("a", NON_NEGATIVE))
cdef Law PARETO = Law("lomax", ("a", POSITIVE))
cdef Law POWER = Law("power", ("a", POSITIVE))
cdef Law RAYLEIGH = Law("rayleigh", ("scale", NON_NEGATIVE_OR_INFINITE))
cdef Law TRIANGULAR = Law("triangular", ("left", FINITE), ("mode", FINITE), ("right", FINITE))
TRIANGULAR.requiring(
    is_triangle, "left <= mode <= right must hold, with right - left finite and > 0"
)
cdef Law WALD = Law("wald", ("mean", POSITIVE), ("scale", POSITIVE_OR_INFINITE))
cdef Law VONMISES = Law("vonmises", ("mu", FINITE), ("kappa", NON_NEGATIVE_OR_INFINITE))
cdef Law POISSON = Law("poisson", ("lam", POISSON_MEAN))
cdef Law BINOMIAL = Law("binomial", ("n", COUNT), ("p", PROBABILITY))
cdef Law NEGATIVE_BINOMIAL = Law("negative_binomial", ("n", POSITIVE), ("p", POSITIVE_PROBABILITY))
NEGATIVE_BINOMIAL.requiring(
    counts_fit, "n too large or p too small: (n + 10 sqrt(n)) (1 - p) / p must be below 9.2e18"
)
cdef Law HYPERGEOMETRIC = Law(
    "hypergeometric", ("ngood", COUNT), ("nbad", COUNT), ("nsample", COUNT)
)
HYPERGEOMETRIC.requiring(urn_suffices, "nsample must be at most ngood + nbad")
cdef Law GEOMETRIC = Law("geometric", ("p", POSITIVE_PROBABILITY))
cdef Law LOGSERIES = Law("logseries", ("p", PROBABILITY_BELOW_ONE))
cdef Law ZIPF = Law("zipf", ("a", ABOVE_ONE))
