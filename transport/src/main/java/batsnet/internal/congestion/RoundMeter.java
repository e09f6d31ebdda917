package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers one next hop's reports into {@link Round}s, each long enough to measure a rate over. */
final class RoundMeter {
  /** Long beside a timer's lateness and a burst of reading. */
  private static final int MIN_DURATION_US = 20_000;

  private static final int MIN_PACKETS = 3;

  /** Packets that left this close together count as back to back. */
  private static final long PAIR_NS = 50_000;

  /** Bytes, and the time that they took to arrive. */
  private static final class Spread {
    private long bytes;
    private long timeUs;

    void add(Arrival first, Arrival last, SentLog sent) {
      bytes += sent.bytesAt(last.sequence()) - sent.bytesAt(first.sequence());
      timeUs += last.timeUs() - first.timeUs();
    }

    double takeRate() {
      double rate = timeUs > 0 ? bytes * 1e6 / timeUs : 0;
      bytes = 0;
      timeUs = 0;
      return rate;
    }
  }

  private final Spread trains = new Spread();
  private final Spread pairs = new Spread();
  private @Nullable Arrivals start;
  private double queue = Double.MAX_VALUE;

  /**
   * Takes a report's arrivals, and returns the round that they complete, if any.
   *
   * @param pausedAt how many packets the node had sent when it last left its rate unused
   */
  @Nullable Round add(Arrivals arrivals, double delay, SentLog sent, long pausedAt, long nowNs) {
    if (start == null || !sent.has(start.newest().sequence())) {
      start = arrivals;
      return null;
    }
    queue = Math.min(queue, delay);
    measureSpreads(arrivals.latest(), sent);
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
            trains.takeRate(),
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

  private void measureSpreads(List<Arrival> latest, SentLog sent) {
    for (int i = 1; i < latest.size() && sent.has(latest.get(i).sequence()); i++) {
      Arrival earlier = latest.get(i);
      Arrival later = latest.get(i - 1);
      trains.add(earlier, later, sent);
      if (sent.timeNs(later.sequence()) - sent.timeNs(earlier.sequence()) <= PAIR_NS) {
        pairs.add(earlier, later, sent);
      }
    }
  }
}
