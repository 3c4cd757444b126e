/* What Cython cannot say. With RVC_PLAIN_C, as under MSVC, no compiler extension is used. */
#ifndef RVC_PLATFORM_H
#define RVC_PLATFORM_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#if !defined(__GNUC__) && !defined(RVC_PLAIN_C)
#define RVC_PLAIN_C
#endif

/* A fused multiply-add rounds once where the source rounds twice, so the bits would depend on the
   CPU. GCC and Clang have a flag that forbids it; MSVC has only this. */
#ifdef _MSC_VER
#pragma fp_contract(off)
#endif

#ifdef RVC_PLAIN_C
#define RVC_ALIGNED
#define rvc_prefetch(address) ((void)(address))
#else
#define RVC_ALIGNED __attribute__((aligned(64)))
/* Without the empty statement, GCC drops the calls of a function that does nothing but prefetch. */
static inline void rvc_prefetch(const void *address) {
    __builtin_prefetch(address);
    __asm__ volatile("");
}
#ifdef __SSE2__
#define RVC_X86_VECTORS
#ifdef __AVX2__
#include <immintrin.h>
#else
#include <emmintrin.h>
#endif
#endif
#endif

/* The values in a tile. The few arrays that a pass reads and writes fit in a 32 KB L1 cache. */
#define RVC_TILE 512

typedef double rvc_reals[RVC_TILE] RVC_ALIGNED;
typedef int64_t rvc_wholes[RVC_TILE] RVC_ALIGNED;
typedef uint64_t rvc_words[RVC_TILE] RVC_ALIGNED;
typedef double *__restrict rvc_real_out;
typedef int64_t *__restrict rvc_whole_out;

/* Returns the value, but keeps its loop scalar. Plain loads beat gather instructions on most
   CPUs, and beat what compilers emit in their place. */
static inline uint64_t rvc_keep_scalar(uint64_t value) {
#ifndef RVC_PLAIN_C
    __asm__("" : "+r"(value));
#endif
    return value;
}

/* The top half of a 128-bit product. */
static inline uint64_t rvc_multiply_high(uint64_t a, uint64_t b) {
#if defined(__SIZEOF_INT128__) && !defined(RVC_PLAIN_C)
    return (uint64_t)(((unsigned __int128)a * b) >> 64);
#else
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    return a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
#endif
}

/* The nearest double. Before AVX-512, x86 has no vector form of the cast, so each half goes
   into the mantissa of a power of two; the one rounded addition gives the cast's result. */
static inline double rvc_to_double(uint64_t word) {
#if defined(__AVX512DQ__) || defined(__aarch64__)
    return (double)word;
#else
    uint64_t high_bits = word >> 32 | 0x4530000000000000u;          /* 2^84 + 2^32 * the top half */
    uint64_t low_bits = (word & 0xFFFFFFFFu) | 0x4330000000000000u; /* 2^52 + the bottom half */
    double high, low;
    memcpy(&high, &high_bits, 8);
    memcpy(&low, &low_bits, 8);
    return (high - (0x1p84 + 0x1p52)) + low;
#endif
}

/* The top 53 bits as a fraction, exactly. Without the cast, they go under the exponent of 1/2, where
   the top bit doubles the value. That gives u + 1/2 for a u below 1/2, and otherwise 2 u. */
static inline double rvc_unit(uint64_t word) {
#if defined(__AVX512DQ__) || defined(__aarch64__)
    return (double)(word >> 11) * 0x1p-53;
#else
    uint64_t bits = word >> 11 | 0x3FE0000000000000u;
    double x;
    memcpy(&x, &bits, 8);
    double shifted = x - 0.5, halved = x * 0.5;
    return shifted < halved ? shifted : halved;
#endif
}

static inline double rvc_seconds(void) {
    struct timespec now;
#ifdef _WIN32
    timespec_get(&now, TIME_UTC);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
