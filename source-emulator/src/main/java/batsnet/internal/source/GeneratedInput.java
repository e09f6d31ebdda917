package batsnet.internal.source;

import java.util.SplittableRandom;

/** Random bytes that follow from a seed, for the testbed and the simulator. */
public record GeneratedInput(long size, long seed) implements Input {
  private static final int PAGE_BYTES = 1 << 16;

  @Override
  public String name() {
    return "generated";
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) {
    int offset = (int) (position % PAGE_BYTES);
    int count = Math.min(maxBytes, PAGE_BYTES - offset);
    byte[] page = new byte[offset + count];
    new SplittableRandom(seed ^ (position / PAGE_BYTES)).nextBytes(page);
    System.arraycopy(page, offset, into, 0, count);
    return count;
  }
}
