package batsnet.internal.code;

/**
 * What both ends must agree on to code one block.
 *
 * @param packets K, the number of input packets
 * @param batchSize M, the number of packets in a batch
 * @param payloadBytes the length of every packet
 * @param seed the origin of the precode and of every batch's columns and coefficients
 */
public record Block(int packets, int batchSize, int payloadBytes, long seed) {
  public static final int MAX_PACKETS = 8192;
  public static final int MAX_BATCH_SIZE = 64;

  /**
   * A degree is at most this many times M. Higher degrees gain nothing, and would let a sender
   * choose how long decoding takes.
   */
  private static final int MAX_DEGREE_IN_BATCH_SIZES = 16;

  public Block {
    if (packets < 1 || packets > MAX_PACKETS) {
      throw new IllegalArgumentException("a block cannot have " + packets + " packets");
    }
    if (batchSize < 1 || batchSize > MAX_BATCH_SIZE) {
      throw new IllegalArgumentException("a batch cannot have " + batchSize + " packets");
    }
    if (payloadBytes < 1) {
      throw new IllegalArgumentException("a payload cannot have " + payloadBytes + " bytes");
    }
  }

  /** Tells whether a batch of this block may combine {@code degree} columns. */
  public boolean allowsDegree(int degree) {
    return degree >= 1 && degree <= maxDegree();
  }

  int maxDegree() {
    return maxDegree(packets, batchSize);
  }

  static int maxDegree(int packets, int batchSize) {
    return Math.min(Precode.columns(packets), MAX_DEGREE_IN_BATCH_SIZES * batchSize);
  }

  int columns() {
    return Precode.columns(packets);
  }
}
