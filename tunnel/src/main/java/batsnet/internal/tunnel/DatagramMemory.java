package batsnet.internal.tunnel;

/**
 * Bounds the heap that waiting datagrams take in all the lanes of one end. Each lane has a bound of
 * its own too, but sixteen full ones would not fit a small board.
 */
final class DatagramMemory {
  /** Enough for one tunnel to fill up in both directions. */
  static final long MAX_BYTES = 24 << 20;

  /** A lane may always hold this much, so that others cannot starve it. */
  static final long ASSURED_BYTES = 256 << 10;

  private long usedBytes;

  /** What one lane holds. */
  final class Share {
    private long heldBytes;

    /** Notes all that the lane now holds. */
    void hold(long bytes) {
      usedBytes += bytes - heldBytes;
      heldBytes = bytes;
    }

    /** Whether the lane must let some of that go. */
    boolean isExceeded() {
      return usedBytes > MAX_BYTES && heldBytes > ASSURED_BYTES;
    }
  }

  Share newShare() {
    return new Share();
  }
}
