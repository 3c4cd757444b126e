/* The few loops that compilers do badly when left to themselves. */
#ifndef RVC_LOOPS_H
#define RVC_LOOPS_H

#include "lanes.h"

/* Returns the value, but keeps its loop scalar. Plain loads beat gather instructions on most
   CPUs, and beat what compilers emit in their place. */
static inline uint64_t rvc_scalar(uint64_t value) {
#ifndef RVC_PLAIN_C
    __asm__("" : "+r"(value));
#endif
    return value;
}

/* Looks each word's top bits up, eight loads ahead of their stores. */
static inline void rvc_look_up_top(const signed char *table, int bits, const uint64_t *words,
                                   int64_t *__restrict out, ptrdiff_t n) {
    for (; n >= 8; n -= 8, words += 8, out += 8) {
        uint64_t found[8];
        for (int j = 0; j < 8; j++) found[j] = rvc_scalar(table[words[j] >> (64 - bits)]);
        for (int j = 0; j < 8; j++) out[j] = (int64_t)rvc_scalar(found[j]);
    }
    for (ptrdiff_t i = 0; i < n; i++) out[i] = table[rvc_scalar(words[i] >> (64 - bits))];
}

#ifdef RVC_X86_VECTORS
typedef double rvc_real_vector __attribute__((vector_size(8 * RVC_WIDTH), aligned(8)));
#define RVC_ENTRY(j) table[rvc_scalar(words[j] & mask)]
#if RVC_WIDTH == 8
#define RVC_LOW_PRODUCTS(a, b) ((rvc_vector)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))
#define RVC_EXCEEDS(a, b) _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ)
#elif RVC_WIDTH == 4
#define RVC_LOW_PRODUCTS(a, b) ((rvc_vector)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))
#define RVC_EXCEEDS(a, b) _mm256_movemask_pd((b) - (a))
#else
#define RVC_EXCEEDS(a, b) _mm_movemask_pd((b) - (a))
#endif

static inline rvc_real_vector rvc_entries(const double *table, uint64_t mask, const uint64_t *words) {
#if RVC_WIDTH == 8
    __m512d entries = _mm512_set1_pd(RVC_ENTRY(0));
    for (int j = 1; j < 8; j++)
        __asm__("vbroadcastsd %1, %0 %{%2%}"
                : "+v"(entries)
                : "m"(RVC_ENTRY(j)), "Yk"((__mmask8)(1 << j)));
    return entries;
#elif RVC_WIDTH == 4
    __m256d low = _mm256_blend_pd(_mm256_set1_pd(RVC_ENTRY(0)), _mm256_set1_pd(RVC_ENTRY(1)), 2);
    __m256d high = _mm256_blend_pd(_mm256_set1_pd(RVC_ENTRY(2)), _mm256_set1_pd(RVC_ENTRY(3)), 8);
    return _mm256_blend_pd(low, high, 12);
#else
    return (rvc_real_vector){RVC_ENTRY(0), RVC_ENTRY(1)};
#endif
}
#endif

/* The ziggurat's first try, as `across` and `layer_margin` in normal.pxi define it, on as many
   whole groups of eight as it can; it returns how many words that is. The loads must be
   interleaved with the arithmetic to keep up. Positions left open are added to `doubtful`. */
static inline ptrdiff_t rvc_try_layers(const double *table, uint64_t mask, const uint64_t *words,
                                       double *__restrict out, ptrdiff_t n, int *doubtful,
                                       ptrdiff_t *doubts) {
#ifdef RVC_X86_VECTORS
    union {
        uint8_t of_eight[RVC_TILE / 8];
        uint64_t of_sixty_four[RVC_TILE / 64];
    } open = {{0}};
    for (ptrdiff_t group = 0; group < n >> 3; group++) {
        unsigned flags = 0;
        for (int j = 0; j < 8; j += RVC_WIDTH, words += RVC_WIDTH, out += RVC_WIDTH) {
            rvc_real_vector width = rvc_entries(table, mask, words), point, reach;
            point = (rvc_real_vector)(*(const rvc_vector *)words >> 12 | 0x3FF0000000000001u) - 1.5;
            *(rvc_real_vector *)out = point * width;
            reach = (rvc_real_vector)((rvc_vector)point & 0x7FFFFFFFFFFFFFFFu);
            flags |= RVC_EXCEEDS(reach, (rvc_real_vector)((rvc_vector)width << 36)) << j;
        }
        open.of_eight[group] = (uint8_t)flags;
    }
    for (int first = 0; first < n; first += 64)
        for (uint64_t flags = open.of_sixty_four[first / 64]; flags; flags &= flags - 1)
            doubtful[(*doubts)++] = first + __builtin_ctzll(flags);
    return n & ~(ptrdiff_t)7;
#else
    return 0;
#endif
}

/* low plus the top half of each word's 128-bit product with count. */
static inline void rvc_scale_words(const uint64_t *words, uint64_t count, uint64_t low,
                                   int64_t *__restrict out, ptrdiff_t n) {
    ptrdiff_t i = 0;
#ifdef RVC_LOW_PRODUCTS
    const rvc_vector counts = (rvc_vector){0} + count;
    for (; count >> 32 == 0 && i + RVC_WIDTH <= n; i += RVC_WIDTH) {
        rvc_vector w = *(const rvc_vector *)(words + i);
        rvc_vector sum = RVC_LOW_PRODUCTS(w >> 32, counts) + (RVC_LOW_PRODUCTS(w, counts) >> 32);
        *(rvc_vector *)(out + i) = low + (sum >> 32);
    }
#endif
    for (; i < n; i++) out[i] = (int64_t)(low + rvc_multiply_high(words[i], count));
}

#endif
