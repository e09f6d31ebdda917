package batsnet.internal.udp;

import batsnet.internal.text.Units;
import batsnet.internal.transport.Throttle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices that the interface takes less than the node's rate, and says so. */
final class SlowLink {
  private static final Logger LOG = LoggerFactory.getLogger(SlowLink.class);
  private static final long PERIOD_NS = 2_000_000_000;

  private final Throttle throttle = new Throttle();
  private long startNs;
  private long blockedNs;
  private long sentBytes;

  void sent(int wireBytes) {
    sentBytes += wireBytes;
  }

  /** Notes a wait for the socket, at a time when the pacer would have let a packet go. */
  void blocked(long waitNs) {
    blockedNs += waitNs;
  }

  void review(long nowNs, long bitsPerSecond) {
    long elapsedNs = nowNs - startNs;
    if (elapsedNs < PERIOD_NS) {
      return;
    }
    long achieved = (long) (sentBytes * 8e9 / elapsedNs) / 1000 * 1000;
    if (blockedNs > elapsedNs / 4 && achieved < 0.9 * bitsPerSecond && throttle.allows(nowNs)) {
      LOG.warn(
          "the link is slower than --rate: it takes about {} of {}; lower --rate to match",
          Units.rate(achieved),
          Units.rate(bitsPerSecond));
    }
    startNs = nowNs;
    blockedNs = 0;
    sentBytes = 0;
  }
}
