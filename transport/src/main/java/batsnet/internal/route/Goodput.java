package batsnet.internal.route;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** How fast packets have lately reached the sinks by one route, as their receipts tell. */
final class Goodput {
  /** After a change of route, queues fill or drain and rates are found anew for this long. */
  static final long SETTLING_NS = 250_000_000;

  private static final long WINDOW_NS = 4_000_000_000L;

  /** Receipts closer than this count as one, which bounds how many are kept. */
  private static final long BURST_NS = 20_000_000;

  /**
   * A receipt without progress may be from a sink that is ahead. It shows a stall only after this
   * long.
   */
  private static final long STALL_NS = 1_000_000_000;

  /** A figure needs this many receipts over this long, or fewer over twice as long. */
  private static final int LEAST_RECEIPTS = 4;

  private static final long LEAST_NS = 700_000_000;

  /** The progress from one receipt to the next. */
  record Step(double packets, long durationNs) {}

  private record Sample(long timeNs, double packets) {}

  private final Deque<Sample> samples = new ArrayDeque<>();
  private final long startNs;

  /** When the last burst of receipts began. */
  private long burstNs;

  Goodput(long startNs) {
    this.startNs = startNs;
  }

  /**
   * Takes how many packets have arrived so far, and returns the step if that counts. Receipts that
   * were held up come in a burst, of which only the last tells of the present.
   */
  Optional<Step> add(double packets, long nowNs) {
    Sample last = samples.peekLast();
    boolean repeats = last != null && packets <= last.packets() && nowNs - last.timeNs() < STALL_NS;
    if (nowNs - startNs < SETTLING_NS || repeats) {
      return Optional.empty();
    }
    if (last != null && nowNs - burstNs < BURST_NS) {
      samples.removeLast();
    } else {
      burstNs = nowNs;
    }
    samples.addLast(new Sample(nowNs, packets));
    while (samples.size() > LEAST_RECEIPTS && nowNs - samples.getFirst().timeNs() > WINDOW_NS) {
      samples.removeFirst();
    }
    return last == null || samples.size() == 1
        ? Optional.empty()
        : Optional.of(new Step(Math.max(0, packets - last.packets()), nowNs - last.timeNs()));
  }

  boolean isKnown() {
    return samples.size() >= 2
        && spanNs() >= (samples.size() >= LEAST_RECEIPTS ? LEAST_NS : 2 * LEAST_NS);
  }

  /** Whether the figure spans most of its window, and so many fades. */
  boolean isSteady() {
    return isKnown() && spanNs() >= WINDOW_NS * 3 / 4;
  }

  /** In packets per nanosecond; 0 until two receipts have come. */
  double rate() {
    return samples.size() < 2
        ? 0
        : Math.max(0, samples.getLast().packets() - samples.getFirst().packets()) / spanNs();
  }

  /** The mean time from one receipt to the next. */
  long receiptGapNs() {
    return samples.size() < 2 ? 0 : spanNs() / (samples.size() - 1);
  }

  private long spanNs() {
    return samples.getLast().timeNs() - samples.getFirst().timeNs();
  }
}
