package batsnet.internal.source;

import java.util.SplittableRandom;

/** Random bytes that follow from a seed, for the testbed and the simulator. */
public final class GeneratedInput implements Input {
  private static final int PAGE_BYTES = 1 << 14;

  private final long size;
  private final long seed;
  private final byte[] page = new byte[PAGE_BYTES];

  /** With {@link #UNKNOWN_SIZE}, it never ends. */
  public GeneratedInput(long size, long seed) {
    this.size = size;
    this.seed = seed;
  }

  @Override
  public String name() {
    return "generated";
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) {
    for (int done = 0; done < maxBytes; ) {
      int offset = (int) ((position + done) % PAGE_BYTES);
      int count = Math.min(maxBytes - done, PAGE_BYTES - offset);
      new SplittableRandom(seed ^ ((position + done) / PAGE_BYTES)).nextBytes(page);
      System.arraycopy(page, offset, into, done, count);
      done += count;
    }
    return maxBytes;
  }
}
