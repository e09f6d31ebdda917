package batsnet.internal.udp;

import batsnet.internal.text.Units;
import batsnet.internal.transport.LogThrottle;
import java.util.function.Consumer;

/** Notices that the interface takes less than the node's rate, or nothing at all, and says so. */
final class SlowLink {
  /** What a round of sending ended in. */
  enum Wait {
    PACER,
    SOCKET,
    /** The node had nothing more to send. */
    NODE
  }

  /** The kernel holds packets for 3 s while it asks in vain for a neighbour's address. */
  static final long STALL_NS = 1_000_000_000;

  private static final long PERIOD_NS = 2_000_000_000;

  private final Consumer<String> warn;
  private final LogThrottle throttle = new LogThrottle();
  private Wait waitingFor = Wait.NODE;
  private long lastNs;
  private long stallNs;
  private boolean wasSlow;

  // The period under way.
  private long startNs;
  private long blockedNs;
  private long idleNs;
  private long sentBytes;
  private boolean stalled;

  SlowLink(Consumer<String> warn) {
    this.warn = warn;
  }

  /** Notes a round of sending, and what the next one has to wait for. */
  void observe(long wireBytes, Wait next, long nowNs, long bitsPerSecond) {
    long waitedNs = nowNs - lastNs;
    blockedNs += waitingFor == Wait.SOCKET ? waitedNs : 0;
    idleNs += waitingFor == Wait.NODE ? waitedNs : 0;
    stallNs = waitingFor == Wait.SOCKET ? stallNs + waitedNs : 0;
    stalled |= stallNs >= STALL_NS;
    sentBytes += wireBytes;
    waitingFor = next;
    lastNs = nowNs;
    if (nowNs - startNs >= PERIOD_NS) {
      review(nowNs, bitsPerSecond);
      startNs = nowNs;
      blockedNs = 0;
      idleNs = 0;
      sentBytes = 0;
      stalled = false;
    }
  }

  /**
   * The operator will set the rate by this figure. So it comes from a period that had little idle
   * time, and not from the first one, in which the queues fill.
   */
  private void review(long nowNs, long bitsPerSecond) {
    long elapsedNs = nowNs - startNs;
    long achieved = (long) (sentBytes * 8e9 / elapsedNs) / 1000 * 1000;
    boolean slow =
        blockedNs > elapsedNs / 10 && idleNs < elapsedNs / 10 && achieved < 0.9 * bitsPerSecond;
    if (stalled && throttle.allows(nowNs)) {
      warn.accept("packets are stuck in this host: the next hop is silent, or the link is dead");
    } else if (slow && wasSlow && throttle.allows(nowNs)) {
      warn.accept(
          "the link is slower than --rate: it takes about %s of %s; lower --rate to match"
              .formatted(Units.rate(achieved), Units.rate(bitsPerSecond)));
    }
    wasSlow = slow && !stalled;
  }
}
