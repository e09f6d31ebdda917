package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import java.util.Arrays;

/**
 * How long packets queue on the way to one neighbour: their one-way delay, less the least that has
 * lately been seen. The two clocks' offset cancels out, and forgetting the least delay after two
 * epochs follows their drift. A short packet crosses a slow link sooner than a long one, so each
 * class of size has its own least delay.
 */
final class QueueDelay {
  /** Two quartz clocks drift apart by under 1 ms in two of these. */
  static final long EPOCH_NS = 5_000_000_000L;

  private final SentPackets sent;
  private long[] leastUs = unknown();
  private long[] earlierLeastUs = unknown();
  private long epochNs;

  /** The first delay measured. Others are taken relative to it, since the times wrap. */
  private int originUs;

  private boolean started;

  QueueDelay(SentPackets sent, long nowNs) {
    this.sent = sent;
    epochNs = nowNs;
  }

  /**
   * Takes in the delays of a report's packets, all of which are known.
   *
   * @param tripNs the round trip of the newest
   * @param tripQueueNs how much of that it spent in queues, either way
   */
  void add(Arrivals report, long tripNs, long tripQueueNs, long nowNs) {
    if (nowNs - epochNs > EPOCH_NS) {
      epochNs = nowNs;
      earlierLeastUs = leastUs;
      leastUs = unknown();
    }
    for (Arrival arrival : report.latest()) {
      long delayUs = delayUs(arrival);
      for (int size = classOf(arrival); size >= 0 && delayUs < leastUs[size]; size--) {
        leastUs[size] = delayUs;
      }
    }
    double queueNs = of(report.newest()) * 1e9;
    if (queueNs > tripNs + 500_000) {
      // One way cannot take longer than both, so a clock has jumped, as when a process is frozen.
      originUs += (int) ((queueNs - tripQueueNs) / 1000);
    }
  }

  /** Keeps the least delays for a further epoch, while another flow's queue hides them. */
  void prolong(long nowNs) {
    epochNs = nowNs;
  }

  /** How long one of those packets queued, in seconds. */
  double of(Arrival arrival) {
    int size = classOf(arrival);
    return Math.max(0, delayUs(arrival) - Math.min(leastUs[size], earlierLeastUs[size])) / 1e6;
  }

  private long delayUs(Arrival arrival) {
    int delayUs = arrival.timeUs() - (int) (sent.timeNs(arrival.sequence()) / 1000);
    originUs = started ? originUs : delayUs;
    started = true;
    int relativeUs = delayUs - originUs;
    return relativeUs;
  }

  /** Sizes of up to 2, 4, 8 and so on bytes. */
  private int classOf(Arrival arrival) {
    int bytes = Math.max(1, sent.sizeOf(arrival.sequence()));
    return Integer.SIZE - Integer.numberOfLeadingZeros(bytes - 1);
  }

  private static long[] unknown() {
    long[] delays = new long[Integer.SIZE];
    Arrays.fill(delays, Long.MAX_VALUE);
    return delays;
  }
}
