package batsnet.internal.tunnel.end;

/**
 * How often a source pings when it has nothing else to send. A ping is how a restarted relay or
 * sink learns of the tunnel, and how a sink can tell that its source has gone.
 */
final class Keepalive {
  /** A tunnel is in use for this long after its last datagram. */
  private static final long IN_USE_NS = 10_000_000_000L;

  private static final long IN_USE_INTERVAL_NS = 200_000_000;
  private static final long IDLE_INTERVAL_NS = 2_000_000_000;

  private long usedNs;

  Keepalive(long nowNs) {
    usedNs = nowNs;
  }

  /** Notes a datagram, in either direction. */
  void use(long nowNs) {
    usedNs = nowNs;
  }

  /** The interval in force at some moment. */
  long intervalNs(long atNs) {
    return isInUse(atNs) ? IN_USE_INTERVAL_NS : IDLE_INTERVAL_NS;
  }

  boolean isInUse(long atNs) {
    return atNs - usedNs < IN_USE_NS;
  }
}
