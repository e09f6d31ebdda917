package batsnet.internal.tunnel.lane;

/**
 * Bounds the heap that waiting datagrams take in all the lanes of one end. Each lane has a bound of
 * its own too, but sixteen full ones would not fit a small board.
 */
public final class DatagramMemory {
  /** This bound lets one tunnel fill its queues in both directions. */
  public static final long MAX_BYTES = 24 << 20;

  /** A lane may always hold this much, so that others cannot starve it. */
  public static final long ASSURED_BYTES = 256 << 10;

  private long usedBytes;

  /** What one lane holds. */
  public final class Share {
    private long heldBytes;

    /** Notes all that the lane now holds. */
    public void hold(long bytes) {
      usedBytes += bytes - heldBytes;
      heldBytes = bytes;
    }

    /** Whether the lane must drop datagrams to free memory. */
    public boolean isExceeded() {
      return usedBytes > MAX_BYTES && heldBytes > ASSURED_BYTES;
    }
  }

  public Share newShare() {
    return new Share();
  }
}
