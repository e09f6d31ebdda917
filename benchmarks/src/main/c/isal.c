// The baseline for recoding: ISA-L, with fresh coefficients for each call as a recoder needs them.
//
//   isal PACKETS_IN PACKETS_OUT PACKET_BYTES RUN_MS KERNEL
//
// Prints the calls per second. KERNEL is the one of batsnet's to compare with: for avx2, ISA-L
// keeps to AVX2 too, and for any other it uses the best that it has.
#include <isa-l/erasure_code.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_PACKETS = 64, TABLE_BYTES = 32, CALLS_PER_CLOCK_READ = 256 };

static double now_s(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

// Xorshift, eight bytes at a time, so that drawing costs next to nothing. Rounds the length up.
static void randomize(uint8_t *bytes, int length) {
  static uint64_t state = 0x9E3779B97F4A7C15;
  for (int i = 0; i < length; i += sizeof state) {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    memcpy(bytes + i, &state, sizeof state);
  }
}

static void allocate(uint8_t **packets, int count, int bytes) {
  int stride = (bytes + 63) / 64 * 64;
  uint8_t *slab = aligned_alloc(64, count * stride);
  randomize(slab, count * stride);
  for (int i = 0; i < count; i++) {
    packets[i] = slab + i * stride;
  }
}

typedef void Encoder(int bytes, int in, int out, uint8_t *tables, uint8_t **src, uint8_t **dst);

static Encoder *encoder_like(__attribute__((unused)) const char *kernel) {
#ifdef __x86_64__
  if (strcmp(kernel, "avx2") == 0) {
    return ec_encode_data_avx2;
  }
#endif
  return ec_encode_data;
}

int main(int argc, char **argv) {
  if (argc != 6 || atoi(argv[1]) > MAX_PACKETS || atoi(argv[2]) > MAX_PACKETS) {
    fputs("usage: isal PACKETS_IN PACKETS_OUT PACKET_BYTES RUN_MS KERNEL\n", stderr);
    return 2;
  }
  int in = atoi(argv[1]), out = atoi(argv[2]), bytes = atoi(argv[3]);
  double run_s = atoi(argv[4]) / 1000.0;
  Encoder *encode = encoder_like(argv[5]);

  static uint8_t *src[MAX_PACKETS], *dst[MAX_PACKETS], matrix[MAX_PACKETS * MAX_PACKETS];
  static _Alignas(64) uint8_t tables[sizeof matrix * TABLE_BYTES];
  allocate(src, in, bytes);
  allocate(dst, out, bytes);

  double start_s = now_s(), elapsed_s;
  long calls = 0;
  do {
    for (int i = 0; i < CALLS_PER_CLOCK_READ; i++, calls++) {
      randomize(matrix, in * out);
      ec_init_tables(in, out, matrix, tables);
      encode(bytes, in, out, tables, src, dst);
    }
    elapsed_s = now_s() - start_s;
  } while (elapsed_s < run_s);
  printf("%f\n", calls / elapsed_s);
}
