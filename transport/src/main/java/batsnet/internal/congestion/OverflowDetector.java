package batsnet.internal.congestion;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.link.LossSample;

/**
 * Finds a bottleneck that drops packets without delaying them: a policer, or a very short queue.
 * When loss rises, it has the node slow down for a moment. If the loss then falls, the node was
 * causing it. If not, the radio has got worse, and the node goes on as before.
 */
final class OverflowDetector {
  /** What the node should do about its rate. */
  enum Advice {
    NONE,
    /** Send only {@link #carriedShare} of the rate, until told more. */
    TRY_SLOWER,
    /** The path carries only {@link #carriedShare} of the rate before the trial. */
    OVERFLOW,
    /** The rate before the trial was fine. */
    RADIO_LOSS
  }

  // By how many standard errors loss must rise to start a trial, and fall to show overflow.
  private static final double RISE_ERRORS = 3.5;
  private static final double FALL_ERRORS = 2;
  private static final double LEAST_RISE = 0.04;

  private static final int LEAST_PACKETS = 16;
  private static final int SAMPLE_PACKETS = 192;
  private static final int TRIAL_PACKETS = 64;
  private static final int RADIO_PACKETS = 2048;

  /** The loss at rates that the path is known to carry. */
  private final LossSample radio = new LossSample();

  private final LossSample suspect = new LossSample();
  private final LossSample sample = new LossSample();

  /** How many packets the node had sent when the trial began, or -1 if none is under way. */
  private long trialFrom = -1;

  /** Packets up to this count were sent before the last trial ended, and are ignored. */
  private long ignoredUntil;

  /**
   * Weighs a round's losses.
   *
   * @param mayTry whether a trial may start; if not, a rise in loss is only noted
   * @param packetsSent how many packets the node has sent in all
   */
  Advice weigh(Round round, boolean mayTry, long packetsSent) {
    LinkCounts counts = round.counts();
    if (round.firstPacket() < ignoredUntil || counts.sent() <= 0) {
      return Advice.NONE;
    }
    sample.add(counts.sent(), Math.max(0, Math.min(counts.lost(), counts.sent())), counts.runs());
    if (isTrying()) {
      return sample.sent() < Math.max(TRIAL_PACKETS, suspect.sent()) ? Advice.NONE : conclude();
    }
    if (mayTry && hasRisen()) {
      suspect.set(sample);
      sample.clear();
      trialFrom = packetsSent;
      ignoredUntil = packetsSent;
      return Advice.TRY_SLOWER;
    }
    if (sample.sent() >= SAMPLE_PACKETS) {
      radio.scale(Math.min(1, RADIO_PACKETS / Math.max(1, radio.sent())));
      radio.add(sample.sent(), sample.lost(), sample.runs());
      sample.clear();
    }
    return Advice.NONE;
  }

  boolean isTrying() {
    return trialFrom >= 0;
  }

  /** Gives up a trial, because a queue has shown where the limit is. */
  void cancelTrial() {
    trialFrom = -1;
  }

  /** Whether the latest packets were lost clearly more often than the radio loses them. */
  boolean hasRisen() {
    return sample.sent() >= LEAST_PACKETS
        && sample.loss() - radio.loss() > Math.max(LEAST_RISE, RISE_ERRORS * error(sample, radio));
  }

  /** Starts a new sample, once the node has acted on a rise. */
  void forgetRise(long packetsSent) {
    sample.clear();
    ignoredUntil = packetsSent;
  }

  /**
   * The share of the suspect packets that the bottleneck let through, if the radio is as it was.
   */
  double carriedShare() {
    return Math.min(1, (1 - suspect.loss()) / Math.max(0.01, 1 - radio.loss()));
  }

  private Advice conclude() {
    boolean fell = suspect.loss() - sample.loss() > FALL_ERRORS * error(suspect, sample);
    radio.set(sample);
    if (!fell) {
      radio.add(suspect.sent(), suspect.lost(), suspect.runs());
    }
    sample.clear();
    trialFrom = -1;
    return fell ? Advice.OVERFLOW : Advice.RADIO_LOSS;
  }

  /** The standard error of the difference in loss, were both samples of the same link. */
  private static double error(LossSample one, LossSample other) {
    double loss = (one.lost() + other.lost() + 1) / (one.sent() + other.sent() + 2);
    double variance = loss * (1 - loss) * Math.max(one.dispersion(), other.dispersion());
    return Math.sqrt(variance / one.sent() + (other.sent() == 0 ? 0 : variance / other.sent()));
  }
}
