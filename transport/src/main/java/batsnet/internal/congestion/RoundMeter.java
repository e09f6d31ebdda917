package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers one next hop's reports into {@link Round}s, each long enough to measure a rate over. */
final class RoundMeter {
  /** Long beside the delays that a busy processor causes, so that some packet escapes them. */
  private static final int MIN_DURATION_US = 50_000;

  private static final int MIN_PACKETS = 3;
  private static final int MIN_PAIRS = 3;

  /** Packets that left this close together count as back to back. */
  private static final long PAIR_NS = 50_000;

  /** The rate at which pairs of packets arrive, over the last few dozen pairs. */
  private static final class Spread {
    private static final double KEPT = 1 - 1 / 24.0;

    private double bytes;
    private double timeUs;
    private int freshPairs;

    void add(Arrival first, Arrival second, SentLog sent) {
      bytes = KEPT * bytes + sent.sizeOf(second.sequence());
      timeUs = KEPT * timeUs + (second.timeUs() - first.timeUs());
      freshPairs++;
    }

    /** The rate, or 0 if too few pairs have come since it was last given. */
    double takeRate() {
      if (freshPairs < MIN_PAIRS || timeUs <= 0) {
        return 0;
      }
      freshPairs = 0;
      return bytes * 1e6 / timeUs;
    }
  }

  private final Spread busy = new Spread();
  private final Spread pairs = new Spread();
  private @Nullable Arrivals start;
  private double queue = Double.MAX_VALUE;

  /**
   * Takes a report's arrivals, and returns the round that they complete, if any.
   *
   * @param pausedAt how many packets the node had sent when it last left its rate unused
   */
  @Nullable Round add(
      Arrivals arrivals, QueueDelay delay, SentLog sent, long pausedAt, long nowNs) {
    if (start == null || !sent.has(start.newest().sequence())) {
      start = arrivals;
      return null;
    }
    queue = Math.min(queue, delay.standing(arrivals.latest(), sent));
    measureSpreads(arrivals.latest(), delay, sent);
    Arrival first = start.newest();
    Arrival last = arrivals.newest();
    int durationUs = last.timeUs() - first.timeUs();
    if (last.sequence() - first.sequence() < MIN_PACKETS
        || (durationUs >= 0 && durationUs < MIN_DURATION_US)) {
      return null;
    }
    // A pause of over half an hour wraps the receiver's times.
    double duration = Integer.toUnsignedLong(durationUs) / 1e6;
    Round round =
        new Round(
            duration,
            (sent.bytesAt(last.sequence()) - sent.bytesAt(first.sequence())) / duration,
            busy.takeRate(),
            pairs.takeRate(),
            queue,
            pausedAt >= sent.countAt(first.sequence()),
            arrivals.counts().minus(start.counts()),
            sent.countAt(first.sequence()),
            sent.bytes() - sent.bytesAt(last.sequence()),
            Math.max(0, (nowNs - sent.timeNs(last.sequence())) / 1e9));
    start = arrivals;
    queue = Double.MAX_VALUE;
    return round;
  }

  /** Drops the round under way. */
  void restart() {
    start = null;
    queue = Double.MAX_VALUE;
  }

  /** Only neighbours count: a packet lost between two may have been dropped before the link. */
  private void measureSpreads(List<Arrival> latest, QueueDelay delay, SentLog sent) {
    for (int i = 1; i < latest.size(); i++) {
      Arrival earlier = latest.get(i);
      Arrival later = latest.get(i - 1);
      long gapNs = sent.timeNs(later.sequence()) - sent.timeNs(earlier.sequence());
      if (later.sequence() - earlier.sequence() == 1) {
        if (gapNs <= PAIR_NS) {
          pairs.add(earlier, later, sent);
        }
        if (gapNs < delay.of(earlier, sent) * 1e9) {
          busy.add(earlier, later, sent);
        }
      }
    }
  }
}
