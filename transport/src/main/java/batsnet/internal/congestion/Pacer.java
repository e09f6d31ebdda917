package batsnet.internal.congestion;

/**
 * A token bucket, kept as the time at which the line is free again. A late timer is made up for,
 * but by no more than a burst of 2 ms of traffic, or two packets if that is more.
 */
public final class Pacer {
  private static final long BURST_NS = 2_000_000;

  /** At high rates, sleeping this long lets one system call carry many packets. */
  private static final long SHORTEST_SLEEP_NS = BURST_NS / 5;

  private long freeNs;

  public boolean isFree(long nowNs) {
    return nowNs >= freeNs;
  }

  /** Charges a packet that was sent while the line was free. */
  public void charge(int wireBytes, long bitsPerSecond, long nowNs) {
    long costNs = durationNs(wireBytes, bitsPerSecond);
    long creditNs = Math.max(costNs, BURST_NS - costNs);
    freeNs = Math.max(freeNs, nowNs - creditNs) + costNs;
  }

  /** How long to sleep when the line is not free. */
  public long sleepNs(long nowNs) {
    return Math.max(freeNs - nowNs, SHORTEST_SLEEP_NS);
  }

  /** The time that a packet takes on a line of the given rate. */
  public static long durationNs(int wireBytes, long bitsPerSecond) {
    return wireBytes * 8_000_000_000L / bitsPerSecond;
  }
}
