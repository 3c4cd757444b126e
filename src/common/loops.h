/* The few loops that compilers do badly when left to themselves. */
#ifndef RVC_LOOPS_H
#define RVC_LOOPS_H

#include "backlog.h"
#include "signs.h"

/* Looks each word's top bits up, eight loads ahead of their stores. */
static inline void rvc_look_up_top(const signed char *table, int bits, const uint64_t *words,
                                   int64_t *__restrict out, ptrdiff_t n) {
    rvc_held_backlog backlog = rvc_hold_posted();
    for (; n >= 8; n -= 8, words += 8, out += 8) {
        uint64_t found[8];
        for (int j = 0; j < 8; j++) found[j] = rvc_keep_scalar(table[words[j] >> (64 - bits)]);
        for (int j = 0; j < 8; j++) out[j] = (int64_t)rvc_keep_scalar(found[j]);
        rvc_make_row(&backlog);
    }
    rvc_return_backlog(&backlog);
    for (ptrdiff_t i = 0; i < n; i++) out[i] = table[rvc_keep_scalar(words[i] >> (64 - bits))];
}

/* Finds how many of 32 rising `steps` each word's top 16 bits exceed, by bisection in registers, and
   writes that rank plus `first`. A word whose bits reach steps[32 + rank] is listed in `doubtful`.
   Returns how many words it took: whole groups of 32 with AVX-512, and otherwise none. */
static inline ptrdiff_t rvc_rank_words(const uint16_t *steps, int first, const uint64_t *words,
                                       int64_t *__restrict out, ptrdiff_t n, int *doubtful,
                                       ptrdiff_t *doubts) {
#if RVC_WIDTH == 8
    /* Each step goes over the whole tile, since a group's own steps must wait for one another. */
    __m512i tops[RVC_TILE / 32], ranks[RVC_TILE / 32];
    rvc_marks open = {{0}};
    const int groups = (int)(n >> 5);
    rvc_held_backlog backlog = rvc_hold_posted(); /* a group's four rows are spread over the loops */
    for (int g = 0; g < groups; g++) {
        const rvc_vector *w = (const rvc_vector *)words + 4 * g;
        __m512i top = (__m512i)(w[0] >> 48);
        for (int j = 1; j < 4; j++) /* vector j fills every fourth 16-bit place, from place j */
            top = _mm512_mask_mov_epi16(top, 0x11111111u << j, (__m512i)(w[j] >> (48 - 16 * j)));
        tops[g] = top;
        __mmask32 past = _mm512_cmpgt_epu16_mask(top, _mm512_set1_epi16(steps[15]));
        ranks[g] = _mm512_maskz_set1_epi16(past, 16);
        rvc_make_row(&backlog);
    }
    for (int leap = 8; leap; leap >>= 1) {
        const __m512i table = _mm512_loadu_si512(steps + leap - 1), leaps = _mm512_set1_epi16(leap);
        for (int g = 0; g < groups; g++) {
            __m512i step = _mm512_permutexvar_epi16(ranks[g], table);
            __mmask32 past = _mm512_cmpgt_epu16_mask(tops[g], step);
            ranks[g] = _mm512_mask_add_epi16(ranks[g], past, ranks[g], leaps);
            if (g & 1) rvc_make_row(&backlog);
        }
    }
    const __m512i reach = _mm512_loadu_si512(steps + 32);
    for (int g = 0; g < groups; g++) {
        __m512i least = _mm512_permutexvar_epi16(ranks[g], reach);
        ((uint32_t *)open.of_eight)[g] = _mm512_cmpge_epu16_mask(tops[g], least);
        rvc_vector counts = (rvc_vector)_mm512_add_epi16(ranks[g], _mm512_set1_epi16(first));
        for (int j = 0; j < 4; j++) ((rvc_vector *)out)[4 * g + j] = counts >> 16 * j & 0xFFFF;
        rvc_make_row(&backlog);
    }
    rvc_return_backlog(&backlog);
    *doubts = rvc_list_marks(&open, doubtful);
    for (int j = 0; j < *doubts; j++) /* a group's four vectors were interleaved */
        doubtful[j] = (doubtful[j] & ~31) | (doubtful[j] & 3) << 3 | (doubtful[j] & 31) >> 2;
    return n & ~(ptrdiff_t)31;
#else
    return 0;
#endif
}

#ifdef RVC_X86_VECTORS
#define RVC_ENTRY(j) table[rvc_keep_scalar(words[j] & mask)]
#if RVC_WIDTH == 8
#define RVC_LOW_PRODUCTS(a, b) ((rvc_vector)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))
#define RVC_EXCEEDS(a, b) _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ)
#elif RVC_WIDTH == 4
#define RVC_LOW_PRODUCTS(a, b) ((rvc_vector)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))
#define RVC_EXCEEDS(a, b) _mm256_movemask_pd((b) - (a))
#else
#define RVC_EXCEEDS(a, b) _mm_movemask_pd((b) - (a))
#endif

/* table[word & mask] for a vector of words. */
static inline rvc_real_vector rvc_masked_entries(const double *table, uint64_t mask,
                                                 const uint64_t *words) {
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
   interleaved with the arithmetic to keep up. Positions left open are listed in `doubtful`. */
static inline ptrdiff_t rvc_try_layers(const double *table, uint64_t mask, const uint64_t *words,
                                       double *__restrict out, ptrdiff_t n, int *doubtful,
                                       ptrdiff_t *doubts) {
#ifdef RVC_X86_VECTORS
    rvc_marks open = {{0}};
    rvc_held_backlog backlog = rvc_hold_posted();
    for (ptrdiff_t group = 0; group < n >> 3; group++) {
        unsigned flags = 0;
        for (int j = 0; j < 8; j += RVC_WIDTH, words += RVC_WIDTH, out += RVC_WIDTH) {
            rvc_real_vector width = rvc_masked_entries(table, mask, words), point, reach;
            point = (rvc_real_vector)(*(const rvc_vector *)words >> 12 | 0x3FF0000000000001u) - 1.5;
            *(rvc_real_vector *)out = point * width;
            reach = (rvc_real_vector)((rvc_vector)point & 0x7FFFFFFFFFFFFFFFu);
            flags |= RVC_EXCEEDS(reach, (rvc_real_vector)((rvc_vector)width << 36)) << j;
        }
        open.of_eight[group] = (uint8_t)flags;
        rvc_make_row(&backlog);
    }
    rvc_return_backlog(&backlog);
    *doubts = rvc_list_marks(&open, doubtful);
    return n & ~(ptrdiff_t)7;
#else
    return 0;
#endif
}

/* Replaces each s by the value of its row, as `evaluate_pieces` defines it, with eight rows
   transposed in registers. Returns how many it took: whole groups of eight with AVX-512, and
   otherwise none, since narrower vectors do better to read each row in place. */
static inline ptrdiff_t rvc_evaluate_rows(const double *rows, const uint64_t *starts,
                                          double *__restrict s, ptrdiff_t n) {
#if RVC_WIDTH == 8
    for (ptrdiff_t i = 0; i < (n & -8); i += 8) {
        __m512d terms[8], mixed[8], ends = _mm512_setzero_pd();
        for (int j = 0; j < 8; j++) {
            const double *row = rows + starts[i + j];
            terms[j] = _mm512_loadu_pd(row);
            ends = _mm512_mask_mov_pd(ends, 1 << j, _mm512_set1_pd(row[8]));
        }
        for (int round = 0; round < 3; round++) { /* three perfect unshuffles are a transposition */
            const __m512i even = _mm512_set_epi64(14, 12, 10, 8, 6, 4, 2, 0);
            for (int j = 0; j < 4; j++) {
                mixed[j] = _mm512_permutex2var_pd(terms[2 * j], even, terms[2 * j + 1]);
                mixed[j + 4] = _mm512_permutex2var_pd(terms[2 * j], even + 1, terms[2 * j + 1]);
            }
            for (int j = 0; j < 8; j++) terms[j] = mixed[j];
        }
        __m512d x = _mm512_loadu_pd(s + i), value = terms[7];
        for (int j = 6; j >= 0; j--) value = terms[j] + x * value;
        _mm512_storeu_pd(s + i, _mm512_min_pd(value, ends));
    }
    return n & ~(ptrdiff_t)7;
#else
    return 0;
#endif
}

/* low + width * u for each word. With -0.0 and 1.0, a compiler drops both operations. */
static inline void rvc_scale_units(const uint64_t *words, double low, double width,
                                   double *__restrict out, ptrdiff_t n) {
    ptrdiff_t i = 0;
#if RVC_WIDTH == 8 /* with narrower vectors, the lanes leave no gaps for this arithmetic */
    rvc_held_backlog backlog = rvc_hold_posted();
    for (; i < (n & -8); i += 8) {
        rvc_real_vector top = _mm512_cvtepu64_pd((__m512i)(*(const rvc_vector *)(words + i) >> 11));
        *(rvc_real_vector *)(out + i) = low + width * (top * 0x1p-53);
        rvc_make_row(&backlog);
    }
    rvc_return_backlog(&backlog);
#endif
    for (; i < n; i++) out[i] = low + width * rvc_unit(words[i]);
}

/* low plus the top half of word i's 128-bit product with count + i * growth. It may work in place. */
static inline void rvc_scale_words(const uint64_t *words, uint64_t count, uint64_t growth,
                                   uint64_t low, int64_t *out, ptrdiff_t n) {
    ptrdiff_t i = 0;
#ifdef RVC_LOW_PRODUCTS
    rvc_vector counts;
    for (int j = 0; j < RVC_WIDTH; j++) counts[j] = count + j * growth;
    rvc_held_backlog backlog = rvc_hold_posted();
    for (ptrdiff_t rows = (count + n * growth) >> 32 ? 0 : n >> 3; rows; rows--) {
        for (int j = 0; j < 8; j += RVC_WIDTH, i += RVC_WIDTH, counts += RVC_WIDTH * growth) {
            rvc_vector w = *(const rvc_vector *)(words + i);
            rvc_vector sum = RVC_LOW_PRODUCTS(w >> 32, counts) + (RVC_LOW_PRODUCTS(w, counts) >> 32);
            *(rvc_vector *)(out + i) = low + (sum >> 32);
        }
        rvc_make_row(&backlog);
    }
    rvc_return_backlog(&backlog);
#endif
    for (; i < n; i++) out[i] = (int64_t)(low + rvc_multiply_high(words[i], count + i * growth));
}

#endif
