// AVX2: two shuffles for 32 products.
#include <immintrin.h>

#include "kernel.h"

#define TARGET __attribute__((target("avx2")))

typedef __m256i vector;
enum { BLOCK_VECTORS = 2 };

TARGET static inline vector look_up(const uint8_t table[16], vector nibbles) {
  vector both_lanes = _mm256_broadcastsi128_si256(_mm_load_si128((const __m128i *)table));
  return _mm256_shuffle_epi8(both_lanes, nibbles & _mm256_set1_epi8(15));
}

TARGET static inline vector add_product(vector sum, uint8_t c, vector x) {
  const struct nibble_products *table = &nibble_products[c];
  sum ^= look_up(table->low, x);
  // Keeps GCC from reordering the XORs, which needs a seventeenth register and costs a tenth.
  __asm__ volatile("" : "+x"(sum));
  return sum ^ look_up(table->high, _mm256_srli_epi16(x, 4));
}

#include "loops.h"

TARGET void multiply_avx2(struct job job) { multiply_tile(job); }
