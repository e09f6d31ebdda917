package batsnet.internal.testbed;

import java.time.Duration;

/**
 * A stream of equal datagrams for a tunnel, and their deadline.
 *
 * @param burstsPerSecond how often a video encoder would send a frame, all at once; 0 for an even
 *     stream
 * @param duration how long to measure, after {@link #LEAD_IN}
 */
public record TunnelLoad(
    long bitsPerSecond,
    int datagramBytes,
    int burstsPerSecond,
    Duration duration,
    Duration deadline) {

  /** The stream runs for this long before it counts, while the nodes meet and find their rates. */
  public static final Duration LEAD_IN = Duration.ofSeconds(2);

  /** Room for a number and a time. */
  public static final int MIN_DATAGRAM_BYTES = 2 * Long.BYTES;

  /** When the datagram of a number is sent, counted from the first. */
  long offsetNs(long number) {
    double seconds = number * 8.0 * datagramBytes / bitsPerSecond;
    double burstSeconds = Math.floor(seconds * burstsPerSecond) / burstsPerSecond;
    return (long) (1e9 * (burstsPerSecond == 0 ? seconds : burstSeconds));
  }

  /** How many datagrams there are in a stretch of time from the start. */
  long countIn(Duration time) {
    return (long) Math.ceil(time.toNanos() / 8e9 * bitsPerSecond / datagramBytes);
  }

  long firstCounted() {
    return countIn(LEAD_IN);
  }

  long count() {
    return firstCounted() + countIn(duration);
  }

  /** How long to wait after the last datagram, so that a late one is seen too. */
  long drainNs() {
    return 2 * deadline.toNanos();
  }
}
