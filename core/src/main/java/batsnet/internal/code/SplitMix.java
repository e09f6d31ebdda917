package batsnet.internal.code;

/**
 * SplitMix64, the origin of all that both ends derive from a block's seed. It is part of the wire
 * format, so it is spelled out here: the JDK does not promise its generators' sequences.
 */
final class SplitMix {
  private static final long GAMMA = 0x9E3779B97F4A7C15L;

  private long state;

  /** Moves to the start of one of a seed's numbered streams. */
  void start(long seed, long stream) {
    state = mix(seed + mix(stream));
  }

  long next() {
    state += GAMMA;
    return mix(state);
  }

  /** Returns 0 to bound - 1. */
  int below(int bound) {
    return (int) (((next() >>> Integer.SIZE) * bound) >>> Integer.SIZE);
  }

  /** Fills the start of {@code out}, eight bytes to a draw, low byte first. */
  void fill(byte[] out, int length) {
    for (int start = 0; start < length; start += Long.BYTES) {
      long bits = next();
      for (int i = start, end = Math.min(length, start + Long.BYTES); i < end; i++) {
        out[i] = (byte) bits;
        bits >>>= Byte.SIZE;
      }
    }
  }

  /** Picks {@code count} different numbers below {@code taken.length}, by Floyd's algorithm. */
  void pick(int[] out, int count, boolean[] taken) {
    for (int i = 0; i < count; i++) {
      int last = taken.length - count + i;
      int drawn = below(last + 1);
      out[i] = taken[drawn] ? last : drawn;
      taken[out[i]] = true;
    }
    for (int i = 0; i < count; i++) {
      taken[out[i]] = false;
    }
  }

  private static long mix(long z) {
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
