package batsnet.internal.testbed;

import java.time.Duration;

/**
 * A stream of equal datagrams for a tunnel, and their deadline.
 *
 * @param burstsPerSecond how often a video encoder would send a frame, all at once; 0 for an even
 *     stream
 */
public record TunnelLoad(
    long bitsPerSecond,
    int datagramBytes,
    int burstsPerSecond,
    Duration duration,
    Duration deadline) {

  /** The nodes have this long to meet. Then the stream starts, and all of it counts. */
  static final long MEETING_NS = 2_000_000_000;

  /** Room for a number and a time. */
  public static final int MIN_DATAGRAM_BYTES = 2 * Long.BYTES;

  /** When the datagram of a number is sent, counted from the first. */
  long offsetNs(long number) {
    double seconds = number * 8.0 * datagramBytes / bitsPerSecond;
    double burstSeconds = Math.floor(seconds * burstsPerSecond) / burstsPerSecond;
    return (long) (1e9 * (burstsPerSecond == 0 ? seconds : burstSeconds));
  }

  long count() {
    return (long) Math.ceil(duration.toNanos() / 8e9 * bitsPerSecond / datagramBytes);
  }

  /** How long to wait after the last datagram, so that a late one is seen too. */
  long drainNs() {
    return 2 * deadline.toNanos();
  }
}
