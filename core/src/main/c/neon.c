// NEON, which every 64-bit Arm core has: two table look-ups for 16 products.
#include <arm_neon.h>

#include "kernel.h"

#define TARGET

typedef uint8x16_t vector;
enum { BLOCK_VECTORS = 4 };

static inline vector add_product(vector sum, uint8_t c, vector x) {
  const struct linear_map *table = &nibble_products[c];
  return sum ^ vqtbl1q_u8(vld1q_u8(table->low), x & 15) ^ vqtbl1q_u8(vld1q_u8(table->high), x >> 4);
}

#include "loops.h"

void multiply_neon(struct job job) { multiply_tile(job); }
