package batsnet.internal.tunnel.lane;

import batsnet.internal.wire.TunnelData;
import java.time.Duration;

/**
 * What the source chooses for a tunnel. Every packet says it, and all lanes and nodes follow it.
 *
 * @param capacity the longest that a cell can be, in bytes
 */
public record TunnelShape(long deadlineNs, int capacity) {
  /** A batch takes in cells for at most this long, since some repairs wait for it to end. */
  private static final long MAX_BATCH_SPAN_NS = 100_000_000;

  /**
   * Time in queues is measured against at most this deadline, since longer queues would harm the
   * other users of the channel.
   */
  private static final long LONGEST_CROWDING_NS = 500_000_000;

  /** The deadline is cut to the millisecond, so that packets can say it exactly. */
  public static TunnelShape of(Duration deadline, int packetBytes) {
    return new TunnelShape(deadline.toMillis() * 1_000_000, TunnelData.capacity(packetBytes));
  }

  public static TunnelShape of(TunnelData data) {
    return new TunnelShape(data.deadlineNs(), data.capacity());
  }

  /** The share of the deadline that some time in queues takes. */
  public double crowding(double queuedNs) {
    return queuedNs / Math.min(LONGEST_CROWDING_NS, deadlineNs);
  }

  /** How long a batch takes in cells. They share their repairs, so their deadlines must be near. */
  long batchSpanNs() {
    return Math.min(MAX_BATCH_SPAN_NS, deadlineNs / 4);
  }
}
