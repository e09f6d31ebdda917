package batsnet.internal.tunnel.end;

/**
 * When a short cell may leave. Its headers, and the reports on it, cost several times what a
 * message of telemetry does. So a steady stream of such messages gathers in fewer cells, for as
 * long as the deadline can spare. A few in a row, such as a question and its answer, go almost at
 * once.
 */
final class Linger {
  // Short cells always leave this far apart, so that a burst of short datagrams shares a few.
  private static final int LEAST_PER_DEADLINE = 64;
  private static final long MAX_LEAST_NS = 3_000_000;

  // Repairs are left this long and four round trips. Of the rest, datagrams may wait for a share.
  private static final long REPAIR_NS = 50_000_000;
  private static final int REPAIR_ROUND_TRIPS = 4;
  private static final double SHARE = 0.6;
  private static final long LONGEST_NS = 90_000_000;

  /** After a pause, this many short cells need not wait. */
  static final int BURST = 4;

  private final long deadlineNs;
  private final long leastNs;
  private long transitNs;
  private long queueingNs;

  private long lastNs = Long.MIN_VALUE;

  /** The time by which the short cells so far would have left, one in each interval. */
  private long paidNs = Long.MIN_VALUE / 2;

  Linger(long deadlineNs) {
    this.deadlineNs = deadlineNs;
    this.leastNs = Math.min(MAX_LEAST_NS, deadlineNs / LEAST_PER_DEADLINE);
  }

  /** Learns the least that a packet takes from end to end. */
  void setTransit(long transitNs) {
    this.transitNs = transitNs;
  }

  /** Learns how long the first hop's round trips lately spend in queues. */
  void setQueueing(long queueingNs) {
    this.queueingNs = queueingNs;
  }

  /** Notes a cell of datagrams that has left. */
  void sent(boolean isShort, long nowNs) {
    lastNs = nowNs;
    if (isShort) {
      paidNs = Math.min(Math.max(paidNs, nowNs) + intervalNs(), nowNs + BURST * intervalNs());
    }
  }

  long readyNs() {
    return Math.max(lastNs + leastNs, paidNs - (BURST - 1) * intervalNs());
  }

  private long intervalNs() {
    long roundTripNs = 2 * transitNs + queueingNs;
    long spareNs = deadlineNs - REPAIR_NS - REPAIR_ROUND_TRIPS * roundTripNs;
    return Math.max(0, Math.min(LONGEST_NS, (long) (SHARE * spareNs)));
  }
}
