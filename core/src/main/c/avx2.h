// What the two AVX2 methods share.
#pragma once

#include <immintrin.h>

#include "kernel.h"

#define TARGET __attribute__((target("avx2")))

typedef __m256i vector;

TARGET static inline vector in_both_lanes(const uint8_t table[16]) {
  return _mm256_broadcastsi128_si256(_mm_load_si128((const __m128i *)table));
}

TARGET static inline vector low_nibbles(vector x) { return x & _mm256_set1_epi8(15); }

TARGET static inline vector high_nibbles(vector x) { return low_nibbles(_mm256_srli_epi16(x, 4)); }

TARGET static inline vector look_up(const uint8_t table[16], vector nibbles) {
  return _mm256_shuffle_epi8(in_both_lanes(table), nibbles);
}
