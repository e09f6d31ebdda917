package batsnet.internal.congestion;

import batsnet.internal.link.LinkCounts;

/**
 * What one neighbour's reports showed over a stretch of time that is long enough to span whole
 * bursts. Times are in seconds, and rates in bytes per second.
 *
 * @param duration from the arrival that ended the last round to the one that ends this
 * @param rate how fast the path took the node's bytes, those that it then lost included
 * @param queue the least queueing delay. A standing queue delays every packet, and jitter only some
 * @param jitter how much longer than that the packets queued on average
 * @param counts the packets and their losses
 * @param trip how long ago the round's last packet was sent
 */
record Round(
    double duration, double rate, double queue, double jitter, LinkCounts counts, double trip) {
  /** About how long ago its first packet was sent. */
  double age() {
    return trip + duration;
  }

  /** The mean time from one packet to the next. */
  double packetGap() {
    return duration / Math.max(1, counts.sent());
  }
}
