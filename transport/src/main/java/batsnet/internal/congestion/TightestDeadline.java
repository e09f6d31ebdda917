package batsnet.internal.congestion;

/**
 * The shortest deadline among the tunnels that share a transmitter. They share its queue too, so
 * all must keep to what the most urgent can bear.
 */
final class TightestDeadline {
  /** A tunnel counts for this long after it last had a packet. */
  static final long MEMORY_NS = 1_000_000_000;

  private TrafficClass tightest = TrafficClass.BULK;
  private long askedNs;

  /** Notes that a packet of a class waits, and returns the class to treat it as. */
  TrafficClass of(TrafficClass traffic, long nowNs) {
    if (!traffic.isLive()) {
      return traffic;
    }
    if (traffic.deadline() <= tightest.deadline() || nowNs - askedNs > MEMORY_NS) {
      tightest = traffic;
      askedNs = nowNs;
    }
    return tightest;
  }
}
