package batsnet.internal.tunnel;

import batsnet.internal.wire.TunnelData;

/**
 * What the source chooses for a tunnel. Every packet says it, and all lanes and nodes follow it.
 *
 * @param capacity the longest that a cell can be, in bytes
 */
record TunnelShape(long deadlineNs, int capacity) {
  /** Some repairs wait for their batch to end, which a long deadline is no reason to put off. */
  private static final long MAX_BATCH_SPAN_NS = 100_000_000;

  /** A longer deadline could bear longer queues, but the others on the channel could not. */
  private static final long LONGEST_CROWDING_NS = 500_000_000;

  /** The deadline is cut to the millisecond, so that packets can say it exactly. */
  static TunnelShape of(TunnelSettings settings) {
    return new TunnelShape(
        settings.deadline().toMillis() * 1_000_000, TunnelData.capacity(settings.packetBytes()));
  }

  static TunnelShape of(TunnelData data) {
    return new TunnelShape(data.deadlineNs(), data.capacity());
  }

  /** The share of the deadline that some time in queues takes. */
  double crowding(double queuedNs) {
    return queuedNs / Math.min(LONGEST_CROWDING_NS, deadlineNs);
  }

  /** How long a batch takes in cells. They share their repairs, so their deadlines must be near. */
  long batchSpanNs() {
    return Math.min(MAX_BATCH_SPAN_NS, deadlineNs / 4);
  }
}
