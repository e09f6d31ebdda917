package batsnet.internal.udp;

import batsnet.internal.transport.LogThrottle;
import java.util.function.Consumer;

/**
 * Warns when the sockets take nothing at all. A link that is only slow is for congestion control.
 */
final class StallDetector {
  /** The kernel holds packets for 3 s while it asks in vain for a neighbour's address. */
  static final long STALL_NS = 1_000_000_000;

  private final Consumer<String> warn;
  private final LogThrottle throttle = new LogThrottle();
  private boolean wasBlocked;
  private long blockedSinceNs;

  StallDetector(Consumer<String> warn) {
    this.warn = warn;
  }

  /** Notes whether the sockets refuse a round of sending. */
  void observe(boolean blocked, long nowNs) {
    if (!wasBlocked) {
      blockedSinceNs = nowNs;
    }
    wasBlocked = blocked;
    if (blocked && nowNs - blockedSinceNs >= STALL_NS && throttle.allows(nowNs)) {
      warn.accept("packets are stuck in this host: the next hop is silent, or the link is dead");
    }
  }
}
