// The loops of every kernel. The including file supplies its instruction set:
//
//   TARGET                  the attribute that enables it
//   vector                  a register of bytes
//   add_product(sum, c, x)  sum + c * x, byte by byte
//   BLOCK_VECTORS           how wide a block can be with all its sums in registers
#pragma once

enum { BLOCK_ROWS = 4, LINE_VECTORS = 64 / sizeof(vector) };

// The processor cannot foresee so many rows at once. Fetching their next strip early doubles the
// speed on a block that has outgrown the cache.
INLINE void prefetch_next(const vector *strip, int width) {
  UNROLL for (int k = 0; k < width; k += LINE_VECTORS) { __builtin_prefetch(strip + width + k); }
}

// Each source vector is loaded once for all the rows, and each coefficient once for all the width.
INLINE void multiply_block(struct job job, int row, int rows, int column, int width) {
  const uint8_t *matrix = job.tile->matrix + row * job.src_count;
  vector *dst[BLOCK_ROWS];
  vector sums[BLOCK_ROWS][BLOCK_VECTORS];

  UNROLL for (int i = 0; i < rows; i++) {
    dst[i] = (vector *)(job.dst + job.tile->dst_rows[row + i]) + column;
    prefetch_next(dst[i], width);
    UNROLL for (int k = 0; k < width; k++) { sums[i][k] = job.add ? dst[i][k] : (vector){0}; }
  }
  for (int j = 0; j < job.src_count; j++) {
    const vector *src = (const vector *)(job.src + job.tile->src_rows[j]) + column;
    prefetch_next(src, width);
    UNROLL for (int i = 0; i < rows; i++) {
      uint8_t c = matrix[i * job.src_count + j];
      UNROLL for (int k = 0; k < width; k++) { sums[i][k] = add_product(sums[i][k], c, src[k]); }
    }
  }
  UNROLL for (int i = 0; i < rows; i++) {
    UNROLL for (int k = 0; k < width; k++) { dst[i][k] = sums[i][k]; }
  }
}

// A strip of the sources fits the first-level cache, where a tile of whole packets would not.
INLINE void multiply_strip(struct job job, int column, int width) {
  int row = 0;
  for (; row + BLOCK_ROWS <= job.dst_count; row += BLOCK_ROWS) {
    multiply_block(job, row, BLOCK_ROWS, column, width);
  }
  if (job.dst_count - row == 3) {
    multiply_block(job, row, 3, column, width);
  } else if (job.dst_count - row == 2) {
    multiply_block(job, row, 2, column, width);
  } else if (job.dst_count - row == 1) {
    multiply_block(job, row, 1, column, width);
  }
}

INLINE void multiply_tile(struct job job) {
  int columns = job.row_bytes / (int)sizeof(vector);
  int column = 0;
  for (; column + BLOCK_VECTORS <= columns; column += BLOCK_VECTORS) {
    multiply_strip(job, column, BLOCK_VECTORS);
  }
  if (column + 2 <= columns) {
    multiply_strip(job, column, 2);
    column += 2;
  }
  if (column < columns) {
    multiply_strip(job, column, 1);
  }
}
