// AVX2: two shuffles for 32 products. Large tiles go to karatsuba.c, which needs one and a half.
#include "avx2.h"

enum { BLOCK_VECTORS = 2 };

// In a smaller tile, Karatsuba's work on each source and each output costs more than it saves.
enum { KARATSUBA_SOURCES = 17, KARATSUBA_OUTPUTS = 9 };

TARGET static inline vector add_product(vector sum, uint8_t c, vector x) {
  const struct linear_map *times_c = &nibble_products[c];
  sum ^= look_up(times_c->low, low_nibbles(x));
  // Keeps GCC from reordering the XORs, which needs a seventeenth register and costs a tenth.
  __asm__ volatile("" : "+x"(sum));
  return sum ^ look_up(times_c->high, high_nibbles(x));
}

#include "loops.h"

TARGET void multiply_avx2(struct job job) {
  if (job.src_count >= KARATSUBA_SOURCES && job.dst_count >= KARATSUBA_OUTPUTS) {
    multiply_karatsuba(job);
  } else {
    multiply_tile(job);
  }
}
