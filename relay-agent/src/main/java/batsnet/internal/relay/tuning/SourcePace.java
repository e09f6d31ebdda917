package batsnet.internal.relay.tuning;

import java.util.Arrays;

/**
 * The time that the source takes for each packet, from sequence numbers, so that loss does not slow
 * it. It is the median of recent stretches, so that neither does a pause.
 */
final class SourcePace {
  private static final int STRETCHES = 7;
  private static final int STRETCH_PACKETS = 32;

  /**
   * The pace is timed over stretches of this length, which is long beside a pacer's 2 ms bursts.
   */
  private static final long STRETCH_NS = 50_000_000;

  // The wobble is a mean over this many stretches, none of which counts for more than the cap.
  private static final int WOBBLE_STRETCHES = 32;
  private static final double WOBBLE_CAP = 0.5;

  private final double[] intervalsNs = new double[STRETCHES];
  private long stretches;
  private long packets;
  private boolean started;
  private int firstSequence;
  private long firstNs;
  private double intervalNs;
  private double wobble;

  /** Takes the newest packet's number and time of arrival. */
  void observe(int sequence, long nowNs) {
    int sent = sequence - firstSequence;
    if (started && sent >= 0) {
      // The first stretch is short, so that a rough estimate is ready early.
      long minNs = stretches == 0 ? STRETCH_NS / 5 : STRETCH_NS;
      if (sent < STRETCH_PACKETS || nowNs - firstNs < minNs) {
        return;
      }
      packets += sent;
      add((double) (nowNs - firstNs) / sent);
    }
    started = true;
    firstSequence = sequence;
    firstNs = nowNs;
  }

  /** The packets that have been timed; while this is 0, the pace is unknown. */
  long samples() {
    return packets;
  }

  double intervalNs() {
    return intervalNs;
  }

  /**
   * How far the stretches differ from their median, as a share of it. It is large if the sender's
   * host is busy.
   */
  double wobble() {
    return wobble;
  }

  private void add(double stretchIntervalNs) {
    intervalsNs[(int) (stretches++ % STRETCHES)] = stretchIntervalNs;
    double[] sorted = Arrays.copyOf(intervalsNs, (int) Math.min(stretches, STRETCHES));
    Arrays.sort(sorted);
    intervalNs = sorted[(sorted.length - 1) / 2];
    double stray = Math.min(WOBBLE_CAP, Math.abs(stretchIntervalNs / intervalNs - 1));
    wobble += (stray - wobble) / Math.min(stretches, WOBBLE_STRETCHES);
  }
}
