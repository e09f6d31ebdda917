package batsnet.internal.congestion;

import java.util.Arrays;

/** Tells which {@link RateLimit} held for most of the last second. */
final class LimitMeter {
  private static final long PERIOD_NS = 1_000_000_000;
  private static final RateLimit[] LIMITS = RateLimit.values();

  private final long[] heldNs = new long[LIMITS.length];
  private RateLimit current = RateLimit.INPUT;
  private RateLimit prevailing = RateLimit.INPUT;
  private long sinceNs;
  private long periodNs;

  /** Notes what holds from now on. */
  void set(RateLimit limit, long nowNs) {
    heldNs[current.ordinal()] += nowNs - sinceNs;
    current = limit;
    sinceNs = nowNs;
    if (nowNs - periodNs >= PERIOD_NS) {
      for (RateLimit each : LIMITS) {
        prevailing = heldNs[each.ordinal()] > heldNs[prevailing.ordinal()] ? each : prevailing;
      }
      Arrays.fill(heldNs, 0);
      periodNs = nowNs;
    }
  }

  RateLimit prevailing() {
    return prevailing;
  }
}
