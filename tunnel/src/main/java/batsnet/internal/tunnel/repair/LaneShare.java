package batsnet.internal.tunnel.repair;

/** How much of what a transmitter has lately sent was one lane's. */
final class LaneShare {
  /** The repairs of a lane with less than this share cannot be what crowds the path. */
  private static final double SLIGHT = 0.15;

  private static final int MEAN_PACKETS = 16;

  private double ownBytes;
  private double allBytes;
  private long totalBefore = -1;

  /** Notes a packet of the lane, before which the transmitter has sent {@code totalBytes}. */
  void sent(int bytes, long totalBytes) {
    long othersBytes = totalBefore < 0 ? 0 : Math.max(0, totalBytes - totalBefore);
    ownBytes += (bytes - ownBytes) / MEAN_PACKETS;
    allBytes += (bytes + othersBytes - allBytes) / MEAN_PACKETS;
    totalBefore = totalBytes + bytes;
  }

  boolean isSlight() {
    return ownBytes < SLIGHT * allBytes;
  }
}
