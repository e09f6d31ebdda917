package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals.Arrival;
import java.util.Arrays;
import java.util.List;

/**
 * How long packets queue on the way to one next hop: their one-way delay, less the least that has
 * lately been seen. The two clocks' offset cancels out, and forgetting the least delay after two
 * epochs follows their drift. A short packet crosses a slow link sooner than a long one, so each
 * class of size has its own least delay.
 */
final class QueueDelay {
  /** Sizes up to 2, 4, 8 … 65,536 bytes. */
  private static final int CLASSES = 17;

  private static final long UNKNOWN = Long.MAX_VALUE;

  private long[] leastUs = unknown();
  private long[] earlierLeastUs = unknown();

  /** The first delay measured. Others are taken relative to it, since the times wrap. */
  private int originUs;

  private boolean started;

  /**
   * Returns the least queueing delay, in seconds, among the longest of a report's packets. The
   * least is taken because a standing queue delays every packet, and jitter only some.
   */
  double measure(List<Arrival> arrivals, SentLog sent) {
    int longest = 0;
    long delayUs = UNKNOWN;
    for (Arrival arrival : arrivals) {
      if (sent.has(arrival.sequence())) {
        int size = classOf(sent.sizeOf(arrival.sequence()));
        long eachUs = relative(arrival.timeUs() - (int) (sent.timeNs(arrival.sequence()) / 1000));
        for (int shorter = 0; shorter <= size; shorter++) {
          leastUs[shorter] = Math.min(leastUs[shorter], eachUs);
        }
        if (size >= longest) {
          delayUs = size > longest ? eachUs : Math.min(delayUs, eachUs);
          longest = size;
        }
      }
    }
    return (delayUs - Math.min(leastUs[longest], earlierLeastUs[longest])) / 1e6;
  }

  /** Forgets the epoch before the one that ends now. */
  void startEpoch() {
    earlierLeastUs = leastUs;
    leastUs = unknown();
  }

  private long relative(int delayUs) {
    originUs = started ? originUs : delayUs;
    started = true;
    return delayUs - originUs;
  }

  private static int classOf(int bytes) {
    return Math.min(CLASSES - 1, Integer.SIZE - Integer.numberOfLeadingZeros(bytes - 1));
  }

  private static long[] unknown() {
    long[] delays = new long[CLASSES];
    Arrays.fill(delays, UNKNOWN);
    return delays;
  }
}
