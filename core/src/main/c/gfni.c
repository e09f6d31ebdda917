// AVX-512 with GFNI. Its own multiplication is tied to the AES polynomial, so this uses the affine
// transform, which applies any bit matrix to each byte.
#include <immintrin.h>

#include "kernel.h"

#define TARGET __attribute__((target("avx512f,avx512bw,gfni")))

typedef __m512i vector;
enum { BLOCK_VECTORS = 4 };

TARGET static inline vector add_product(vector sum, uint8_t c, vector x) {
  return sum ^ _mm512_gf2p8affine_epi64_epi8(x, _mm512_set1_epi64((int64_t)bit_matrices[c]), 0);
}

#include "loops.h"

TARGET void multiply_gfni(struct job job) { multiply_tile(job); }
