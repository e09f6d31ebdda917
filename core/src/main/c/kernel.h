// What the kernels share. They check nothing: NativeKernel.java, their only caller, does that.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The sizes of a block are constants once inlined, so the compiler unrolls the loops over them.
// Each kernel defines TARGET, the attribute that enables its instructions.
#define INLINE TARGET static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 4")

enum { TILE_ROWS = 64 };

// Part of a product, as NativeKernel.Tile lays it out. A row is given by its offset in its slab.
struct tile {
  int32_t src_rows[TILE_ROWS];
  int32_t dst_rows[TILE_ROWS];
  uint8_t matrix[TILE_ROWS * TILE_ROWS];  // dst_count rows of src_count, with no gaps
};

struct job {
  const struct tile *tile;
  const uint8_t *src;
  uint8_t *dst;
  int src_count;
  int dst_count;
  int row_bytes;  // a multiple of 64, as is the address of each row
  bool add;
};

// Takes x to low[x & 15] ^ high[x >> 4]. A byte shuffle does a vector of such look-ups at once.
struct linear_map {
  _Alignas(16) uint8_t low[16];
  uint8_t high[16];
};

// Multiplying by c is linear over GF(2). Both hold that map at index c, the second as 8 x 8 bits.
extern struct linear_map nibble_products[256];
extern uint64_t bit_matrices[256];

// The product in GF(256), slowly, for making tables.
uint8_t times(unsigned a, unsigned b);

void set_up_karatsuba(void);

void multiply_gfni(struct job job);
void multiply_avx2(struct job job);
void multiply_karatsuba(struct job job);
void multiply_neon(struct job job);
