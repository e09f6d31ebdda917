// The native methods of NativeKernel.java, and the tables that the kernels read.
#include <jni.h>

#include "kernel.h"

#define NATIVE(method) JNICALL Java_batsnet_internal_gf_NativeKernel_##method
#define UNUSED __attribute__((unused))

enum { POLYNOMIAL = 0x11D };

// In the order of NativeKernel.NAMES.
enum kernel { GFNI, AVX2, NEON };

struct linear_map nibble_products[256];
uint64_t bit_matrices[256];

uint8_t times(unsigned a, unsigned b) {
  unsigned product = 0;
  for (; b != 0; b >>= 1) {
    product ^= b & 1 ? a : 0;
    a = a < 0x80 ? a << 1 : (a << 1) ^ POLYNOMIAL;
  }
  return product;
}

// The layout is GFNI's: byte 7 - i selects the input bits whose parity is output bit i.
static uint64_t bit_matrix(unsigned c) {
  uint64_t matrix = 0;
  for (int in = 0; in < 8; in++) {
    uint64_t image = times(c, 1u << in);
    for (int out = 0; out < 8; out++) {
      matrix |= (image >> out & 1) << (8 * (7 - out) + in);
    }
  }
  return matrix;
}

JNIEXPORT jint JNICALL JNI_OnLoad(UNUSED JavaVM *vm, UNUSED void *reserved) {
  for (unsigned c = 0; c < 256; c++) {
    bit_matrices[c] = bit_matrix(c);
    for (unsigned nibble = 0; nibble < 16; nibble++) {
      nibble_products[c].low[nibble] = times(c, nibble);
      nibble_products[c].high[nibble] = times(c, nibble << 4);
    }
  }
#ifdef __x86_64__
  set_up_karatsuba();
#endif
  return JNI_VERSION_1_8;
}

JNIEXPORT jboolean NATIVE(runs)(UNUSED JNIEnv *env, UNUSED jclass type, jint kernel) {
#ifdef __x86_64__
  __builtin_cpu_init();
  return (kernel == GFNI && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("gfni")) ||
         (kernel == AVX2 && __builtin_cpu_supports("avx2"));
#else
  return kernel == NEON;
#endif
}

JNIEXPORT jlong NATIVE(address)(JNIEnv *env, UNUSED jclass type, jobject buffer) {
  return (jlong)(*env)->GetDirectBufferAddress(env, buffer);
}

JNIEXPORT void NATIVE(multiplyTile)(UNUSED JNIEnv *env, UNUSED jclass type, UNUSED jint kernel,
                                    jlong tile, jlong src, jint src_count, jlong dst,
                                    jint dst_count, jint row_bytes, jboolean add) {
  struct job job = {
      .tile = (const struct tile *)tile,
      .src = (const uint8_t *)src,
      .dst = (uint8_t *)dst,
      .src_count = src_count,
      .dst_count = dst_count,
      .row_bytes = row_bytes,
      .add = add,
  };
#ifdef __x86_64__
  (kernel == GFNI ? multiply_gfni : multiply_avx2)(job);
#else
  multiply_neon(job);
#endif
}
