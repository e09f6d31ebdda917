package batsnet.internal.testbed;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Checks and times the datagrams that come out at one sink, by a clock that it shares with their
 * sender. It takes nothing on the tunnel's word. Thread-safe.
 */
final class DelayProbe {
  private static final long BUCKET_NS = 100_000;

  private final long deadlineNs;

  /** The last bucket takes all that are later than twice the deadline. */
  private final long[] histogram;

  private long newest = -1;
  private long arrived;
  private long inTime;
  private long faults;

  DelayProbe(long deadlineNs) {

    this.deadlineNs = deadlineNs;
    this.histogram = new long[(int) (2 * deadlineNs / BUCKET_NS) + 1];
  }

  /** A datagram that says its number and when it was sent, and whose other bytes follow. */
  static byte[] datagram(long number, long sentNs, int bytes) {
    byte[] datagram = new byte[bytes];
    Arrays.fill(datagram, (byte) (number ^ bytes));
    return ByteBuffer.wrap(datagram).putLong(number).putLong(sentNs).array();
  }

  synchronized void take(byte[] datagram, long nowNs) {
    ByteBuffer header = ByteBuffer.wrap(datagram);
    long number = header.getLong();
    long sentNs = header.getLong();
    if (number <= newest || !Arrays.equals(datagram, datagram(number, sentNs, datagram.length))) {
      faults++;
      return;
    }
    newest = number;
    arrived++;
    inTime += nowNs - sentNs <= deadlineNs ? 1 : 0;
    histogram[(int) Math.min(histogram.length - 1, (nowNs - sentNs) / BUCKET_NS)]++;
  }

  synchronized TunnelRun result(long sent) {

    return new TunnelRun(
        sent, inTime, faults, quantileMs(0.5), quantileMs(0.9), quantileMs(0.99), Double.NaN);
  }

  private double quantileMs(double share) {
    long seen = 0;
    for (int bucket = 0; bucket < histogram.length; bucket++) {
      seen += histogram[bucket];
      if (seen > share * arrived) {
        return (bucket + 1) * BUCKET_NS / 1e6;
      }
    }
    return Double.NaN;
  }
}
