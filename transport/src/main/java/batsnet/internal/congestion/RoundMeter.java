package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import org.jspecify.annotations.Nullable;

/** Gathers one neighbour's reports into {@link Round}s. */
final class RoundMeter {
  /**
   * Longer than a radio's bursts and a busy processor's delays, so that some packet escapes them.
   */
  private static final int MIN_DURATION_US = 50_000;

  private static final int MIN_PACKETS = 3;

  private final SentPackets sent;
  private @Nullable Arrivals start;
  private double leastQueue = Double.MAX_VALUE;
  private double queueSum;
  private int samples;

  RoundMeter(SentPackets sent) {
    this.sent = sent;
  }

  /** Takes how many seconds one packet queued. */
  void sample(double queue) {
    leastQueue = Math.min(leastQueue, queue);
    queueSum += queue;
    samples++;
  }

  /** Takes a report whose packets have been sampled, and returns the round that it ends, if any. */
  @Nullable Round add(Arrivals report, long nowNs) {
    if (start == null || !sent.has(start.newest().sequence())) {
      begin(report);
      return null;
    }
    Arrival first = start.newest();
    Arrival last = report.newest();
    // The neighbour's times wrap, so a pause of over half an hour makes this negative.
    long durationUs = Integer.toUnsignedLong(last.timeUs() - first.timeUs());
    if (last.sequence() - first.sequence() < MIN_PACKETS || durationUs < MIN_DURATION_US) {
      return null;
    }
    double duration = durationUs / 1e6;
    Round round =
        new Round(
            duration,
            (sent.bytesAt(last.sequence()) - sent.bytesAt(first.sequence())) / duration,
            leastQueue,
            queueSum / samples - leastQueue,
            report.counts().minus(start.counts()),
            (nowNs - sent.timeNs(last.sequence())) / 1e9);
    begin(report);
    return round;
  }

  private void begin(Arrivals report) {
    start = report;
    leastQueue = Double.MAX_VALUE;
    queueSum = 0;
    samples = 0;
  }
}
