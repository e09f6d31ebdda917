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
    /** Send no more than the path seems to carry, until told more. */
    TRY_SLOWER,
    /** The loss was the node's own doing. */
    OVERFLOW,
    /** The rate before the trial was fine. */
    RADIO_LOSS
  }

  // By how many standard errors loss must rise to start a trial, and fall to show overflow.
  private static final double RISE_ERRORS = 3.5;
  private static final double FALL_ERRORS = 2;

  /** A rise counts only if it leaves less than this share of what the radio lets through. */
  private static final double RISEN_SHARE = 0.95;

  /** Collisions alone leave more than this share. */
  private static final double COLLISION_SHARE = 0.85;

  /** A rate counts as above another at this ratio. */
  private static final double FASTER = 1.08;

  /** A usual radio lets at least this share through. */
  private static final double USUAL_RADIO_SHARE = 0.65;

  /** A loss above this is looked into, even if it has never been lower. */
  private static final double HEAVY_LOSS = 0.4;

  // No radio is taken to lose this much until it has been tried below this many packets a second.
  private static final double ABSURD_LOSS = 0.9;
  private static final int ABSURD_PACKET_RATE = 200;

  /** How often a trial slows down further although the loss has not fallen. */
  private static final int MOST_BLIND_STEPS = 2;

  private static final int LEAST_PACKETS = 16;

  // How many must have arrived to start a trial, to end a sample, and to end a trial.
  private static final int SUSPECT_PACKETS = 32;
  private static final int SAMPLE_PACKETS = 160;
  private static final int TRIAL_PACKETS = 48;

  /** In seconds. At a crawl, the packets to end a step of a trial would take minutes. */
  private static final double LONGEST_STEP = 8;

  // The radio's loss is a mean over this many packets, in which those of a rise weigh less.
  private static final int RADIO_PACKETS = 1024;
  private static final double RISEN_WEIGHT = 0.25;

  /** The loss at rates that the path is known to carry. */
  private final LossSample radio = new LossSample();

  private final LossSample suspect = new LossSample();
  private final LossSample sample = new LossSample();

  // What the sample's rounds delivered, and in what time.
  private double receivedBytes;
  private double time;

  private double suspectReceivedRate;

  /** The rate at which the loss was last as usual. */
  private double cleanRate;

  private boolean trying;

  /** Whether a step of this trial has made the loss fall. */
  private boolean hasFallen;

  private int blindSteps;

  /** The count of packets sent up to which they are ignored. */
  private long ignoredUntil;

  /** Whether the latest round was one of those. */
  private boolean ignoring;

  /**
   * Weighs a round's losses.
   *
   * @param mayTry whether a trial may start; if not, a rise in loss is only noted
   * @param packetsSent how many packets the node has sent in all
   */
  Advice weigh(Round round, boolean mayTry, long packetsSent) {
    LinkCounts counts = round.counts();
    ignoring = round.firstPacket() < ignoredUntil;
    if (ignoring || counts.sent() <= 0 || counts.isOutage()) {
      return Advice.NONE;
    }
    int lost = Math.max(0, Math.min(counts.lost(), counts.sent()));
    sample.add(counts.sent(), lost, counts.runs());
    receivedBytes += round.servedRate() * round.duration() * (1 - (double) lost / counts.sent());
    time += round.duration();
    if (trying) {
      double enough = Math.max(TRIAL_PACKETS, Math.min(SAMPLE_PACKETS, received(suspect)));
      return received(sample) < enough && time < LONGEST_STEP ? Advice.NONE : conclude(packetsSent);
    }
    if (mayTry
        && received(sample) >= SUSPECT_PACKETS
        && hasRisen()
        && (knowsRadio() || hasRisenSteeply())) {
      hasFallen = false;
      blindSteps = 0;
      return startTrial(packetsSent);
    }
    if (received(sample) >= SAMPLE_PACKETS) {
      if (!knowsRadio() || !hasRisen()) {
        cleanRate = Math.max(round.servedRate(), round.paused() ? cleanRate : 0);
      }
      // A rise that nothing has explained is let in slowly, in case it is the radio's.
      sample.scale(knowsRadio() && hasRisen() ? RISEN_WEIGHT : 1);
      radio.scale(Math.min(1, RADIO_PACKETS / Math.max(1, radio.sent())));
      radio.add(sample.sent(), sample.lost(), sample.runs());
      restartSample();
    }
    return Advice.NONE;
  }

  /** Passes over a round whose losses say nothing of the rate. That ends a trial. */
  Advice skip() {
    if (!trying) {
      return Advice.NONE;
    }
    trying = false;
    restartSample();
    return hasFallen ? Advice.OVERFLOW : Advice.RADIO_LOSS;
  }

  /** Leaves out the packets that have been sent until now, since those went too fast. */
  void ignoreSoFar(long packetsSent) {
    ignoredUntil = packetsSent;
    ignoring = true;
    restartSample();
  }

  /** Whether the radio's own loss has been measured. */
  boolean knowsRadio() {
    return radio.sent() > 0;
  }

  /** Gives up a trial, because a queue has shown where the limit is. */
  void cancelTrial() {
    trying = false;
  }

  /** Whether the latest packets were lost clearly more often than the radio loses them. */
  boolean hasRisen() {
    return sample.sent() >= LEAST_PACKETS
        && sampleShare() < RISEN_SHARE
        && sample.loss() - radio.loss() > RISE_ERRORS * error(sample, radio);
  }

  /**
   * Whether loss has risen by more than a usual radio loses, which is all that is known at first.
   */
  boolean hasRisenSteeply() {
    return hasRisen() && sampleShare() < USUAL_RADIO_SHARE;
  }

  /** A node that has only known a full queue takes its drops for the radio's, but not this many. */
  boolean hasRisenOrIsHeavy() {
    return (knowsRadio() && hasRisen())
        || (sample.sent() >= SAMPLE_PACKETS / 2.0 && sample.loss() > HEAVY_LOSS);
  }

  /** Whether loss has risen with the rate, and by more than collisions would make it. */
  boolean followsRate(Round round) {
    return knowsRadio()
        && sampleShare() < COLLISION_SHARE
        && round.servedRate() > FASTER * cleanRate;
  }

  /** Whether the latest round's losses may have happened in a queue. */
  boolean isSuspicious() {
    return ignoring || (!trying && knowsRadio() && hasRisen());
  }

  /** The share of packets that the radio lets through. */
  double radioShare() {
    return Math.max(0.01, 1 - radio.loss());
  }

  /** The share of the latest packets that got as far as the radio, if that is as it was. */
  double sampleShare() {
    return Math.min(1, (1 - sample.loss()) / radioShare());
  }

  /** What the bottleneck let through before the trial's last step, if the radio is as it was. */
  double carriedRate() {
    return suspectReceivedRate / radioShare();
  }

  private Advice startTrial(long packetsSent) {
    suspect.set(sample);
    suspectReceivedRate = receivedBytes / time;
    trying = true;
    ignoreSoFar(packetsSent);
    return Advice.TRY_SLOWER;
  }

  /** Ends a step of a trial, and starts a slower one if the loss may have further to fall. */
  private Advice conclude(long packetsSent) {
    double fall = (suspect.loss() - sample.loss()) / error(suspect, sample);
    hasFallen |= fall > FALL_ERRORS;
    boolean absurd = sample.loss() > ABSURD_LOSS && sample.sent() > ABSURD_PACKET_RATE * time;
    boolean moved = (knowsRadio() ? fall : Math.abs(fall)) > FALL_ERRORS;
    // The radio is to blame only if the loss stays at a rate at which it used to be low.
    double sentRate = receivedBytes / time / (1 - sample.loss());
    boolean aboveCleanRate =
        knowsRadio() && sentRate > FASTER * cleanRate && ++blindSteps <= MOST_BLIND_STEPS;
    boolean mayFallFurther = hasFallen && fall > 1 && sample.loss() > HEAVY_LOSS;
    if (absurd || mayFallFurther || ((moved || aboveCleanRate) && hasRisen())) {
      return startTrial(packetsSent);
    }
    if (received(sample) >= LEAST_PACKETS) {
      // What was known of the radio stands if the trial agrees with it.
      radio.scale(
          Math.abs(sample.loss() - radio.loss()) < FALL_ERRORS * error(sample, radio) ? 0.5 : 0);
      radio.add(sample.sent(), sample.lost(), sample.runs());
      cleanRate = receivedBytes / time / radioShare();
    }
    restartSample();
    trying = false;
    return hasFallen ? Advice.OVERFLOW : Advice.RADIO_LOSS;
  }

  private static double received(LossSample packets) {
    return packets.sent() - packets.lost();
  }

  private void restartSample() {
    sample.clear();
    receivedBytes = 0;
    time = 0;
  }

  /** The standard error of the difference in loss, were both samples of the same link. */
  private static double error(LossSample one, LossSample other) {
    double loss = (one.lost() + other.lost() + 1) / (one.sent() + other.sent() + 2);
    double variance = loss * (1 - loss) * Math.max(one.dispersion(), other.dispersion());
    return Math.sqrt(variance / one.sent() + (other.sent() == 0 ? 0 : variance / other.sent()));
  }
}
