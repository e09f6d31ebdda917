package batsnet.internal.udp;

import batsnet.internal.text.Units;
import batsnet.internal.transport.Throttle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices that the interface takes less than the node's rate, or nothing at all, and says so. */
final class SlowLink {
  private static final Logger LOG = LoggerFactory.getLogger(SlowLink.class);
  private static final long PERIOD_NS = 2_000_000_000;

  /** The kernel holds packets for 3 s while it asks in vain for a neighbour's address. */
  private static final long STALL_NS = 1_000_000_000;

  private final Throttle throttle = new Throttle();
  private long startNs;
  private long lastNs;
  private boolean blocked;
  private long blockedNs;
  private long stallNs;
  private boolean stalled;
  private long sentBytes;

  void sent(int wireBytes) {
    sentBytes += wireBytes;
  }

  /** Notes whether the socket is full, at a time when the pacer would let a packet go. */
  void observe(boolean full, long nowNs, long bitsPerSecond) {
    long waitedNs = blocked ? nowNs - lastNs : 0;
    blockedNs += waitedNs;
    stallNs = blocked ? stallNs + waitedNs : 0;
    stalled |= stallNs >= STALL_NS;
    blocked = full;
    lastNs = nowNs;
    if (nowNs - startNs >= PERIOD_NS) {
      review(nowNs, bitsPerSecond);
      startNs = nowNs;
      blockedNs = 0;
      stalled = false;
      sentBytes = 0;
    }
  }

  private void review(long nowNs, long bitsPerSecond) {
    long elapsedNs = nowNs - startNs;
    long achieved = (long) (sentBytes * 8e9 / elapsedNs) / 1000 * 1000;
    boolean slow = blockedNs > elapsedNs / 2 && achieved < 0.9 * bitsPerSecond;
    if (!(stalled || slow) || !throttle.allows(nowNs)) {
      return;
    }
    if (stalled) {
      LOG.warn("packets are stuck in this host: the next hop does not answer, or the link is dead");
    } else {
      LOG.warn(
          "the link is slower than --rate: it takes about {} of {}; lower --rate to match",
          Units.rate(achieved),
          Units.rate(bitsPerSecond));
    }
  }
}
