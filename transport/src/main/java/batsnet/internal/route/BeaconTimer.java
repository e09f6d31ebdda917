package batsnet.internal.route;

import java.util.random.RandomGenerator;

/**
 * When a node sends beacons: only while some source has a use for them, and ever more seldom, as in
 * Trickle (RFC 6206). So a network with no flow is silent.
 */
final class BeaconTimer {
  private static final long AWAKE_NS = 10_000_000_000L;
  private static final long SHORTEST_NS = 10_000_000;
  private static final long LONGEST_NS = 1_000_000_000;
  private static final long WAKING_NS = 8 * SHORTEST_NS;

  private final RandomGenerator random;
  private long awakeUntilNs = Long.MIN_VALUE;
  private long intervalNs;
  private long dueNs;

  BeaconTimer(RandomGenerator random) {
    this.random = random;
  }

  void keepAwake(long nowNs) {
    if (!isAwake(nowNs)) {
      intervalNs = SHORTEST_NS;
      dueNs = nowNs + random.nextLong(SHORTEST_NS / 2);
    }
    awakeUntilNs = nowNs + AWAKE_NS;
  }

  boolean isAwake(long nowNs) {
    return nowNs < awakeUntilNs;
  }

  /** Whether it has only just woken, so that its neighbours may be yet to answer. */
  boolean isWaking() {
    return intervalNs <= WAKING_NS;
  }

  long dueNs() {
    return dueNs < awakeUntilNs ? dueNs : Long.MAX_VALUE;
  }

  /** Tells whether a beacon is due, which is then taken as sent. */
  boolean take(long nowNs) {
    if (nowNs < dueNs()) {
      return false;
    }
    // Chance keeps the beacons of nodes that woke together from colliding every time.
    dueNs = nowNs + random.nextLong(intervalNs / 2, intervalNs * 3 / 2);
    intervalNs = Math.min(LONGEST_NS, 2 * intervalNs);
    return true;
  }
}
