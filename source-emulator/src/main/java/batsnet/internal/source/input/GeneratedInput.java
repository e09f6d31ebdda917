package batsnet.internal.source.input;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;

/** Random bytes that follow from a seed, for the testbed and the simulator. */
public final class GeneratedInput implements Input {
  private static final int PAGE_BYTES = 1 << 14;

  private final long size;
  private final long seed;
  private final ByteBuffer page = ByteBuffer.allocate(PAGE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final long[] words = new long[PAGE_BYTES / Long.BYTES];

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
      draw((position + done) / PAGE_BYTES);
      page.get(offset, into, done, count);
      done += count;
    }
    return maxBytes;
  }

  /**
   * Fills the page a word at a time, since {@code nextBytes} would take as long as coding the page
   * does.
   */
  private void draw(long pageNumber) {
    SplittableRandom random = new SplittableRandom(seed ^ pageNumber);
    for (int i = 0; i < words.length; i++) {
      words[i] = random.nextLong();
    }
    page.asLongBuffer().put(words);
  }
}
