# The normal law by the ziggurat: Marsaglia and Tsang (2000), "The ziggurat method for generating
# random variables".
#
# The top bit of a word is the sign. Of the folded rest, bits 0-9 pick a layer and bits 11-62 a
# point along it. A layer may be wider than the curve without harm, provided that all have the
# same area. So each width is rounded up to make room, in its low 16 bits, for the fraction of the
# layer that lies wholly under the curve, and the heights follow from the widths so formed.

cdef enum:
    LAYERS = 1024

# The largest start of the tail, to six decimals, for which the layers reach the top of the curve.
cdef double TAIL_START = 4.039644
cdef double LAYER_WIDTH[LAYERS]
cdef double LAYER_FLOOR[LAYERS + 1]


cdef inline double curve_width(double height) noexcept nogil:
    return sqrt(-2.0 * log(height)) if height < 1.0 else 0.0


cdef void build_layers() noexcept nogil:
    # The base layer is a box and an exponential envelope of the tail, of area height / start.
    cdef double height = exp(-0.5 * TAIL_START * TAIL_START)
    cdef double reach = TAIL_START + 1.0 / TAIL_START
    cdef double area = height * reach
    cdef double wide, inner
    cdef int layer
    LAYER_FLOOR[0] = 0.0
    for layer in range(LAYERS):
        wide = as_double((as_word(reach) | 0xFFFF) + 0x10000)
        inner = curve_width(LAYER_FLOOR[layer] + area / wide) / wide
        LAYER_WIDTH[layer] = as_double(as_word(wide) - 0xFFFF + <word>(inner * 65535.0))
        LAYER_FLOOR[layer + 1] = LAYER_FLOOR[layer] + area / LAYER_WIDTH[layer]
        reach = curve_width(LAYER_FLOOR[layer + 1])


cdef inline double layer_point(word folded, double width) noexcept nogil:
    return (as_double(folded >> 11 | 0x3FF0000000000000ULL) - 0.9999999999999999) * width


cdef inline word layer_margin(word folded, double width) noexcept nogil:
    """Negative unless the point is surely under the curve."""
    return (as_word(width) & 0xFFFF) + ~(folded >> 47)


cdef double finish_normal(word folded) noexcept nogil:
    cdef word key = first_key(ZIGGURAT_KEYS)
    cdef word attempt = folded
    cdef double x, excess, start, floor
    cdef int layer
    while True:
        layer = attempt & (LAYERS - 1)
        x = layer_point(attempt, LAYER_WIDTH[layer])
        if not layer_margin(attempt, LAYER_WIDTH[layer]) >> 63:
            return x
        if layer:
            floor = LAYER_FLOOR[layer]
            if floor + unit(derive(folded, key + 1)) * (LAYER_FLOOR[layer + 1] - floor) < exp(
                -0.5 * x * x
            ):
                return x
        else:
            # Past the box, the base layer has exactly the area of the envelope exp(-start t)
            # when `start` solves start + 1 / start = width: a hair beyond the curve's own edge.
            start = 0.5 * (LAYER_WIDTH[0] + sqrt(LAYER_WIDTH[0] * LAYER_WIDTH[0] - 4.0))
            if x < start:
                if LAYER_FLOOR[1] * unit(derive(folded, key + 1)) < exp(-0.5 * x * x):
                    return x
            else:
                excess = exponential_of(derive(folded, key + 2)) / start
                x = start + excess
                if LAYER_FLOOR[1] * lower(derive(folded, key + 1)) < exp(
                    start * excess - 0.5 * x * x
                ):
                    return x
        key += 3
        attempt = derive(folded, key) >> 1


cdef void normals(Span span, const word* w, RealOut out) noexcept nogil:
    cdef Reals width
    cdef Words margin
    cdef int doubtful[TILE]
    cdef Py_ssize_t i, j
    for i in range(size(span)):
        width[i] = LAYER_WIDTH[fold(w[i]) & (LAYERS - 1)]
    for i in range(size(span)):
        out[i] = signed_by(w[i], layer_point(fold(w[i]), width[i]))
        margin[i] = layer_margin(fold(w[i]), width[i])
    for j in range(negatives(span, margin, doubtful)):
        i = doubtful[j]
        out[i] = signed_by(w[i], finish_normal(fold(w[i])))


cdef inline double normal_of(word w) noexcept nogil:
    cdef double z
    normals(One(1), &w, &z)
    return z


# A rejection method that proposes a normal also needs a uniform, mostly to accept at a glance.
# Its first eight bits are the word's bits 10-17, which move the normal by under 2**-45 of its
# layer. The rest come from a side word, only when those eight leave the test open.

cdef inline double coarse_uniform(word w) noexcept nogil:
    return as_double((fold(w) & 0x3FC00) << 34 | 0x3FF0000000000000ULL) - 1.0


cdef inline double refined_uniform(word w, word key) noexcept nogil:
    return lower(fold(w) >> 10 << 56 | derive(fold(w), key) >> 8)


cdef void standard_normal(
    Span span, const Columns* given, const word* w, RealOut out
) noexcept nogil:
    normals(span, w, out)


cdef void normal(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    normals(span, w, out)
    locate_each(span, out, given)


cdef void lognormal(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    normal(span, given, w, out)
    exp_each(span, out)


cdef void wald(Span span, const Columns* given, const word* w, RealOut out) noexcept nogil:
    """Michael, Schucany and Haas (1976), with the roots mean / s and mean * s free of cancellation.

    Here s = (t + sqrt(t**2 + 1))**2 for t = |z| sqrt(mean / scale) / 2.
    """
    cdef const double* mean = reals(given, 0)
    cdef const double* scale = reals(given, 1)
    cdef Reals spread
    cdef Words coin
    cdef double t, root, near, far
    cdef Py_ssize_t i, j
    for j in range(distinct(span)):
        spread[j] = smaller(0.5 * sqrt(mean[j]) / sqrt(scale[j]), 1e307)
    normals(span, w, out)
    side_words(span, w, 1, coin)
    for i in range(size(span)):
        j = at(span, i)
        t = fabs(out[i]) * spread[j]
        root = smaller(t, 1e150)
        root = t + larger(sqrt(root * root + 1.0), t)
        t = 1.0 / root
        near, far = mean[j] * t * t, mean[j] * root * root
        out[i] = near if lower(coin[i]) * (1.0 + t * t) < 1.0 else far


def ziggurat_layers() -> tuple:
    """The widths and the floors of the layers, so that the envelope can be verified."""
    return LAYER_WIDTH, LAYER_FLOOR


build_layers()
real_law("standard_normal", "", standard_normal, standard_normal, standard_normal)
real_law("normal", "rr", normal, normal, normal)
real_law("lognormal", "rr", lognormal, lognormal, lognormal)
real_law("wald", "rr", wald, wald, wald)
