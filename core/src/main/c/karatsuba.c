// AVX2 for large tiles: three shuffles for 64 products, where avx2.c takes four.
//
// GF(256) contains GF(16), and each byte is x0 + x1 t for two elements of it, with t = 2. Then
//
//   c x = c0 x0 (1 + t) + c1 x1 (t + t^2) + (c0 + c1)(x0 + x1) t
//
// So a matrix product is three such products over GF(16), one for each term, and their weighted
// sum. An element of GF(16) is a nibble and a shuffle yields a byte, so one shuffle multiplies a
// source by the coefficients of a pair of outputs.
#include "avx2.h"

enum { TERMS = 3, TILE_PAIRS = TILE_ROWS / 2, BLOCK_PAIRS = 2, STRIP_VECTORS = 4 };
enum { TABLE_BYTES = 16, LINE_VECTORS = 64 / sizeof(vector) };

// Takes x to x0 in the low nibble and x1 in the high one.
static struct linear_map halves;

// Table a + 16 b takes x to a x in the low nibble and b x in the high one, all in GF(16).
static _Alignas(64) uint8_t pair_products[256 * TABLE_BYTES];

// Takes a term's sum back to GF(256), times the term's weight.
static _Alignas(16) uint8_t weighted[TERMS][TABLE_BYTES];

// One of the three products, on one strip of the rows.
struct term {
  // The coefficients, as offsets into pair_products.
  _Alignas(vector) uint16_t tables[TILE_PAIRS][TILE_ROWS];
  vector src[TILE_ROWS][STRIP_VECTORS];
  vector sums[TILE_PAIRS][STRIP_VECTORS];
  vector stagger[42];  // a third of 4 kB, or all three terms would share the same cache sets
};

// Returns the element of GF(16) that a nibble stands for: a polynomial in t^17, which has order 15.
static uint8_t element(unsigned nibble) {
  enum { T_TO_THE_17 = 0x98 };
  return nibble == 0 ? 0 : (nibble & 1) ^ times(element(nibble >> 1), T_TO_THE_17);
}

void set_up_karatsuba(void) {
  static const uint8_t weights[TERMS] = {1 ^ 2, 2 ^ 4, 2};
  uint8_t halves_of[256];
  uint8_t products[16][16];
  for (unsigned x = 0; x < 256; x++) {
    halves_of[element(x & 15) ^ times(element(x >> 4), 2)] = x;
  }
  for (unsigned x = 0; x < 16; x++) {
    halves.low[x] = halves_of[x];
    halves.high[x] = halves_of[x << 4];
    for (int term = 0; term < TERMS; term++) {
      weighted[term][x] = times(element(x), weights[term]);
    }
    for (unsigned a = 0; a < 16; a++) {
      products[a][x] = halves_of[times(element(a), element(x))];
    }
    for (unsigned pair = 0; pair < 256; pair++) {
      pair_products[pair * TABLE_BYTES + x] = products[pair & 15][x] | products[pair >> 4][x] << 4;
    }
  }
}

// Gives x0, x1 and x0 + x1.
INLINE void split(vector x, vector factors[TERMS]) {
  vector both = look_up(halves.low, low_nibbles(x)) ^ look_up(halves.high, high_nibbles(x));
  factors[0] = low_nibbles(both);
  factors[1] = high_nibbles(both);
  factors[2] = factors[0] ^ factors[1];
}

INLINE vector table_offsets(__m128i pairs) {
  return _mm256_mullo_epi16(_mm256_cvtepu8_epi16(pairs), _mm256_set1_epi16(TABLE_BYTES));
}

// Reads whole vectors and whole pairs. What that adds lies within the tile, and reaches no output.
INLINE void split_matrix(struct job job, int pairs, struct term terms[TERMS]) {
  for (int pair = 0; pair < pairs; pair++) {
    const uint8_t *row = job.tile->matrix + 2 * pair * job.src_count;
    for (int j = 0; j < job.src_count; j += sizeof(vector)) {
      vector even[TERMS], odd[TERMS];
      split(_mm256_loadu_si256((const vector *)(row + j)), even);
      split(_mm256_loadu_si256((const vector *)(row + job.src_count + j)), odd);
      UNROLL for (int t = 0; t < TERMS; t++) {
        vector both = even[t] | _mm256_slli_epi16(odd[t], 4);
        vector *tables = (vector *)&terms[t].tables[pair][j];
        _mm256_store_si256(tables, table_offsets(_mm256_castsi256_si128(both)));
        _mm256_store_si256(tables + 1, table_offsets(_mm256_extracti128_si256(both, 1)));
      }
    }
  }
}

// Into the second-level cache only, since the terms fill the first.
INLINE void prefetch_next_strip(const vector *strip, int width) {
  UNROLL for (int k = 0; k < width; k += LINE_VECTORS) {
    _mm_prefetch(strip + width + k, _MM_HINT_T1);
  }
}

INLINE void split_sources(struct job job, int column, int width, struct term terms[TERMS]) {
  for (int j = 0; j < job.src_count; j++) {
    const vector *src = (const vector *)(job.src + job.tile->src_rows[j]) + column;
    prefetch_next_strip(src, width);
    UNROLL for (int k = 0; k < width; k++) {
      vector factors[TERMS];
      split(src[k], factors);
      UNROLL for (int t = 0; t < TERMS; t++) { terms[t].src[j][k] = factors[t]; }
    }
  }
}

INLINE void multiply_block(struct term *term, int src_count, int pair, int pairs, int width) {
  vector sums[BLOCK_PAIRS][STRIP_VECTORS];
  UNROLL for (int i = 0; i < pairs; i++) {
    UNROLL for (int k = 0; k < width; k++) { sums[i][k] = (vector){0}; }
  }
  UNROLL for (int j = 0; j < src_count; j++) {
    UNROLL for (int i = 0; i < pairs; i++) {
      vector table = in_both_lanes(pair_products + term->tables[pair + i][j]);
      UNROLL for (int k = 0; k < width; k++) {
        sums[i][k] ^= _mm256_shuffle_epi8(table, term->src[j][k]);
        // Keeps GCC from reordering the XORs, for which it lacks the registers.
        __asm__("" : "+x"(sums[i][k]));
      }
    }
  }
  UNROLL for (int i = 0; i < pairs; i++) {
    UNROLL for (int k = 0; k < width; k++) { term->sums[pair + i][k] = sums[i][k]; }
  }
}

INLINE void join(struct job job, int row, bool odd, int column, int width,
                 const struct term terms[TERMS]) {
  vector *dst = (vector *)(job.dst + job.tile->dst_rows[row]) + column;
  prefetch_next_strip(dst, width);
  UNROLL for (int k = 0; k < width; k++) {
    vector sum = job.add ? dst[k] : (vector){0};
    UNROLL for (int t = 0; t < TERMS; t++) {
      vector both = terms[t].sums[row / 2][k];
      sum ^= look_up(weighted[t], odd ? high_nibbles(both) : low_nibbles(both));
    }
    dst[k] = sum;
  }
}

INLINE void multiply_strip(struct job job, int pairs, int column, int width,
                           struct term terms[TERMS]) {
  split_sources(job, column, width, terms);
  for (int t = 0; t < TERMS; t++) {
    int pair = 0;
    for (; pair + BLOCK_PAIRS <= pairs; pair += BLOCK_PAIRS) {
      multiply_block(&terms[t], job.src_count, pair, BLOCK_PAIRS, width);
    }
    if (pair < pairs) {
      multiply_block(&terms[t], job.src_count, pair, 1, width);
    }
  }
  for (int row = 0; row < job.dst_count; row += 2) {
    join(job, row, false, column, width, terms);
    if (row + 1 < job.dst_count) {
      join(job, row + 1, true, column, width, terms);
    }
  }
}

TARGET void multiply_karatsuba(struct job job) {
  struct term terms[TERMS];  // 52 kB of stack; the JVM keeps 80 kB free for native code
  int pairs = (job.dst_count + 1) / 2;
  int columns = job.row_bytes / (int)sizeof(vector);
  split_matrix(job, pairs, terms);
  int column = 0;
  for (; column + STRIP_VECTORS <= columns; column += STRIP_VECTORS) {
    multiply_strip(job, pairs, column, STRIP_VECTORS, terms);
  }
  if (column < columns) {
    multiply_strip(job, pairs, column, LINE_VECTORS, terms);
  }
}
