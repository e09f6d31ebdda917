package batsnet.internal.code;

import batsnet.internal.gf.Kernel;

/** Makes encoders and decoders that share a kernel and a pool of direct memory. Thread-safe. */
public final class Codec {
  /**
   * Enough for all blocks that a sink holds and the space to solve them, so that none is dropped.
   */
  private static final long MAX_IDLE_BYTES = 144L << 20;

  private final Kernel kernel;
  private final SlabPool pool = new SlabPool(MAX_IDLE_BYTES);

  public Codec(Kernel kernel) {
    this.kernel = kernel;
  }

  /** Copies the block's packets from the start of {@code content}, and runs the precode. */
  public Encoder encoder(Block block, byte[] content) {
    return new Encoder(block, content, kernel, pool);
  }

  /** Returns an empty decoder, which takes memory only as packets come. */
  public Decoder decoder(Block block) {
    return new Decoder(block, kernel, pool);
  }

  /**
   * Makes the first real attempt several times faster, by decoding some noise. Call it once, off
   * the event loop, before or while the first packets arrive.
   */
  public void warmUp() {
    DecoderWarmUp.run(this);
  }

  long allocatedBytes() {
    return pool.allocatedBytes();
  }
}
