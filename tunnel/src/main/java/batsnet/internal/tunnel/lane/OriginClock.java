package batsnet.internal.tunnel.lane;

import batsnet.internal.congestion.WindowedMin;

/**
 * The clock of a lane's first node, as a later node knows it. Hosts share no clock, so every packet
 * carries a reading. The one that came fastest gives the offset between the clocks, and time spent
 * in any queue then shows as age. What even that packet took is known only from round trips, whose
 * halves the senders add up. The two are kept apart, since the first round trips of a process that
 * has just started are slow, and must be forgotten as soon as a better one is known.
 */
public final class OriginClock {
  /**
   * The fastest packet is sought over this window. It is long enough for each queue to empty once,
   * and short enough for clocks to drift by under 1 ms.
   */
  private static final long WINDOW_NS = 8_000_000_000L;

  /** A packet this close to the fastest has come by the fastest path. */
  private static final long NEAR_FASTEST_US = 1000;

  private final WindowedMin offsetUs = new WindowedMin(WINDOW_NS);
  private int fastestHop;
  private long transitNs;

  /** A time as packets carry it: in microseconds, wrapping every 71 minutes. */
  public static int micros(long timeNs) {
    return (int) Math.floorDiv(timeNs, 1000);
  }

  /**
   * How far this clock is ahead of another's reading. Readings wrap, so the answer is the candidate
   * nearest to {@code knownUs}.
   */
  static long offsetUs(int readingUs, long nowNs, long knownUs) {
    return knownUs + (micros(nowNs) - readingUs - (int) knownUs);
  }

  /** Takes the reading in a packet from some hop. Until the first, the clock is this node's own. */
  void observe(int hop, int clockUs, long transitNs, long nowNs) {
    long sampleUs = offsetUs(clockUs, nowNs, offsetUs.value());
    offsetUs.addOffsetUs(sampleUs, nowNs);
    fastestHop = sampleUs <= offsetUs.value() + NEAR_FASTEST_US ? hop : fastestHop;
    this.transitNs = hop == fastestHop ? transitNs : this.transitNs;
  }

  /** How much longer than the fastest a packet with this reading took; 0 before the first. */
  long queuedNs(int clockUs, long nowNs) {
    return offsetUs.isEmpty() ? 0 : (readingUs(nowNs) - clockUs) * 1000L;
  }

  /** The reading to pass on, which lags the truth by {@link #transitNs}. */
  public int readingUs(long nowNs) {
    return micros(nowNs) - (int) offsetUs.value();
  }

  /** The least that a packet takes from the origin to here. */
  public long transitNs() {
    return transitNs;
  }

  /** The time on this node's clock at which the origin's showed {@code originUs}. */
  public long localNs(int originUs, long nowNs) {
    return nowNs - (readingUs(nowNs) - originUs) * 1000L - transitNs;
  }
}
