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

  private long[] leastUs = unknown();
  private long[] earlierLeastUs = unknown();

  /** The first delay measured. Others are taken relative to it, since the times wrap. */
  private int originUs;

  private boolean started;

  /** Takes in the delays of a report's packets, all of which are in the log. */
  void add(List<Arrival> arrivals, SentLog sent) {
    for (Arrival arrival : arrivals) {
      long delayUs = delayUs(arrival, sent);
      for (int size = classOf(arrival, sent); size >= 0 && delayUs < leastUs[size]; size--) {
        leastUs[size] = delayUs;
      }
    }
  }

  /** How long one of those packets queued, in seconds. */
  double of(Arrival arrival, SentLog sent) {
    int size = classOf(arrival, sent);
    return (delayUs(arrival, sent) - Math.min(leastUs[size], earlierLeastUs[size])) / 1e6;
  }

  /**
   * The least that the longest of those packets queued. A standing queue delays every packet, and
   * jitter only some.
   */
  double standing(List<Arrival> arrivals, SentLog sent) {
    int longest = 0;
    double least = Double.MAX_VALUE;
    for (Arrival arrival : arrivals) {
      int size = classOf(arrival, sent);
      if (size >= longest) {
        least = Math.min(size > longest ? Double.MAX_VALUE : least, of(arrival, sent));
        longest = size;
      }
    }
    return least;
  }

  /** Takes all packets from now on to have queued for this many seconds less. */
  void shorten(double seconds) {
    originUs += (int) (seconds * 1e6);
  }

  /** Forgets the epoch before the one that ends now. */
  void startEpoch() {
    earlierLeastUs = leastUs;
    leastUs = unknown();
  }

  private long delayUs(Arrival arrival, SentLog sent) {
    int delayUs = arrival.timeUs() - (int) (sent.timeNs(arrival.sequence()) / 1000);
    originUs = started ? originUs : delayUs;
    started = true;
    int relativeUs = delayUs - originUs;
    return relativeUs;
  }

  private static int classOf(Arrival arrival, SentLog sent) {
    int bytes = Math.max(1, sent.sizeOf(arrival.sequence()));
    return Math.min(CLASSES - 1, Integer.SIZE - Integer.numberOfLeadingZeros(bytes - 1));
  }

  private static long[] unknown() {
    long[] delays = new long[CLASSES];
    Arrays.fill(delays, Long.MAX_VALUE);
    return delays;
  }
}
