package batsnet.internal.transport;

/** Lets a repeated log line through at once, and then at most every ten seconds. */
public final class LogThrottle {
  private static final long INTERVAL_NS = 10_000_000_000L;

  private long nextNs = Long.MIN_VALUE;

  public boolean allows(long nowNs) {
    if (nowNs < nextNs) {
      return false;
    }
    nextNs = nowNs + INTERVAL_NS;
    return true;
  }
}
