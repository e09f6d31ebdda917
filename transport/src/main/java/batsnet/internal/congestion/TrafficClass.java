package batsnet.internal.congestion;

/**
 * What a packet's flow needs of the path.
 *
 * @param deadline the seconds that a tunnel's datagrams may take in all; infinite for a file
 */
public record TrafficClass(double deadline) {
  /** A file, which can wait. */
  public static final TrafficClass BULK = new TrafficClass(Double.POSITIVE_INFINITY);

  /** A tunnel, whose datagrams cannot. */
  public static TrafficClass live(long deadlineNs) {
    return new TrafficClass(deadlineNs / 1e9);
  }

  boolean isLive() {
    return Double.isFinite(deadline);
  }
}
