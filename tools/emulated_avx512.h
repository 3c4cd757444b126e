/* Included first, this makes an AVX2 build take the AVX-512 branches of the source, with SIMDe's
   portable intrinsics in place of the instructions. */
#ifdef __AVX2__
#include <Python.h>
#include <immintrin.h>
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define __AVX512F__ 1
#define __AVX512DQ__ 1
#define __AVX512BW__ 1

/* SIMDe 0.7 lacks these three. */
typedef uint64_t emulated_words __attribute__((vector_size(64)));

static inline __m512i emulated_expand(__m512i kept, __mmask8 chosen, __m512i packed) {
    for (int i = 0, next = 0; i < 8; i++)
        if (chosen >> i & 1) kept[i] = packed[next++];
    return kept;
}

#define _mm512_mask_expand_epi64 emulated_expand
#define _mm512_cmpgt_epu16_mask(a, b) ((__mmask32)~_mm512_cmpge_epu16_mask(b, a))
#define _mm512_cvtepu64_pd(words) __builtin_convertvector((emulated_words)(words), __m512d)
#endif
