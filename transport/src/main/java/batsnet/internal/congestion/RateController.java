package batsnet.internal.congestion;

/**
 * The rate toward one next hop. It is a little above or below what the {@link CapacityEstimator}
 * finds, to hold the queue at its target. The {@link OverflowDetector} steps in where no queue
 * shows the limit, and the {@link FairShare} where another flow fills the queue. Times are in
 * seconds, and rates in bytes per second.
 */
final class RateController {
  private enum State {
    /** At the rate that the user gave, which stands until a long queue refutes it. */
    GIVEN,
    /** Doubling, until the limit is met for the first time. */
    STARTING,
    TRACKING,
    /** Slower for a moment, to see whether the loss falls. */
    TRIAL,
    /** Holding still at a limit that only loss reveals. */
    RESTING
  }

  private static final double MIN_RATE = 2_000;

  /** A given rate stands until two rounds have queued this long; a busy host causes less. */
  private static final double QUEUE_AGAINST_CAP = 0.025;

  /** The least time in which to bring the queue to its target. */
  private static final double RESPONSE = 0.1;

  private static final double MIN_GAIN = 0.25;
  private static final double MAX_GAIN = 1.25;

  // For this long and this many packets after a queue has shown the limit, loss starts no trial.
  private static final double DELAY_TRUSTED = 0.5;
  private static final int DELAY_TRUSTED_PACKETS = 256;

  /** A trial is this much slower than the path seems to carry, to be sure of being under it. */
  private static final double TRIAL_MARGIN = 0.92;

  // A needless trial costs more than a slow one, so its first step at most halves the rate. For a
  // node that pauses, that step only spreads the packets out, and still lets all of them go.
  private static final double FIRST_CUT = 2;
  private static final double LATER_CUT = 4;
  private static final double PAUSED_HEADROOM = 2.5;

  /** A node that has less than this to send overflows nothing, and a trial would take minutes. */
  private static final double TRICKLE_RATE = 16_000;

  // The rate rests this long, and this much above the limit, since erring below that costs more.
  private static final double REST = 1;
  private static final double REST_MARGIN = 1.03;

  private final CapacityEstimator estimator;
  private final OverflowDetector overflow = new OverflowDetector();
  private final FairShare fairShare = new FairShare();

  private State state;
  private double rate;
  private double rateBeforeTrial;
  private double restTime;
  private boolean heldBack;

  /** Infinite until the limit has been met. */
  private double timeBelowTarget = Double.POSITIVE_INFINITY;

  RateController(double initialRate, boolean given) {
    estimator = new CapacityEstimator(initialRate);
    state = given ? State.GIVEN : State.STARTING;
    rate = initialRate;
  }

  /** A controller for another next hop, which most likely shares this one's bottleneck. */
  RateController sibling() {
    RateController sibling =
        new RateController(state == State.TRIAL ? rateBeforeTrial : rate, state == State.GIVEN);
    if (state != State.GIVEN && state != State.STARTING) {
      sibling.state = State.TRACKING;
      sibling.timeBelowTarget = 0;
    }
    return sibling;
  }

  /** Takes a round. {@code cap} is the most that the node may send. */
  void update(Round measured, double cap, long packetsSent) {
    Round round = estimator.withoutNoise(measured);
    timeBelowTarget = round.queue() > target() ? 0 : timeBelowTarget + round.duration();
    if (yieldsToQueue(round.queue())) {
      overflow.cancelTrial();
      state = State.TRACKING;
    }
    if (state == State.GIVEN) {
      rate = cap;
      overflow.weigh(round, false, packetsSent);
    } else {
      boolean othersQueue = estimator.hasRoom() && round.queue() > 1.5 * target();
      fairShare.observe(round, othersQueue, Math.min(estimator.capacity(), round.servedRate()));
      heedLoss(round, packetsSent);
      heedDelay(round, packetsSent);
      estimator.keepBetween(MIN_RATE, cap);
      double floor = Math.max(MIN_RATE, fairShare.floor(estimator.pairRate()));
      rate = Math.min(cap, Math.max(floor, estimator.capacity() * gain(round)));
      state = estimator.capacity() >= cap && estimator.clearTime() > REST ? State.GIVEN : state;
    }
    estimator.endRound(round);
    heldBack = false;
  }

  /** Notes that the node has had to wait for an answer in this round. */
  void noteHeldBack() {
    heldBack = true;
  }

  /** Starts afresh from a rate that the user has given. */
  void restartAt(double cap) {
    state = State.GIVEN;
    estimator.set(cap);
    rate = cap;
    overflow.cancelTrial();
  }

  /** Goes on from the present rate, now that the user has taken the cap away. */
  void release() {
    state = state == State.GIVEN ? State.STARTING : state;
  }

  double rate() {
    return rate;
  }

  /** The rate of the whole bottleneck, or 0 while no pair of packets has shown it. */
  double pairRate() {
    return estimator.pairRate();
  }

  /** The queueing delay to aim for. */
  double target() {
    return estimator.target();
  }

  boolean isStarting() {
    return state == State.STARTING;
  }

  /** Whether another flow fills the queue, so that packets should go in trains. */
  boolean isContested() {
    return fairShare.isContested();
  }

  /** Whether the latest losses may be the node's own doing, and not the radio's. */
  boolean suspectsOverflow() {
    return state != State.GIVEN && overflow.isSuspicious();
  }

  /** Whether a queue ends a state in which the rate is held still. */
  private boolean yieldsToQueue(double queue) {
    return switch (state) {
      case GIVEN -> Math.min(estimator.lastQueue(), queue) > QUEUE_AGAINST_CAP + target();
      case TRIAL -> estimator.isLong(queue);
      case RESTING -> queue > target();
      case STARTING, TRACKING -> false;
    };
  }

  private void heedLoss(Round round, long packetsSent) {
    boolean trickle = round.paused() && round.servedRate() < TRICKLE_RATE;
    switch (trickle ? overflow.skip() : overflow.weigh(round, mayStartTrial(round), packetsSent)) {
      case TRY_SLOWER -> {
        rateBeforeTrial = state == State.TRIAL ? rateBeforeTrial : estimator.capacity();
        estimator.set(trialRate(round));
        state = State.TRIAL;
      }
      case OVERFLOW -> {
        estimator.set(Math.max(estimator.capacity(), REST_MARGIN * overflow.carriedRate()));
        timeBelowTarget = Math.min(timeBelowTarget, 2 * REST);
        restTime = 0;
        state = State.RESTING;
      }
      case RADIO_LOSS -> {
        estimator.set(rateBeforeTrial);
        state = Double.isInfinite(timeBelowTarget) ? State.STARTING : State.TRACKING;
      }
      case NONE -> {
        if (isContested() && round.queue() > target() && overflow.hasRisenOrIsHeavy()) {
          fairShare.yieldToOverflow();
        }
      }
    }
  }

  private boolean mayStartTrial(Round round) {
    double packetsTime =
        DELAY_TRUSTED_PACKETS * CapacityEstimator.PACKET_BYTES / estimator.capacity();
    boolean noQueue = timeBelowTarget > Math.max(DELAY_TRUSTED, packetsTime);
    boolean shortQueue = overflow.followsRate(round) && !estimator.isLong(round.queue());
    return (noQueue || shortQueue) && !heldBack && (isStarting() || overflow.knowsRadio());
  }

  private double trialRate(Round round) {
    double used = Math.min(rate, round.servedRate() * (round.paused() ? PAUSED_HEADROOM : 1));
    // A radio that seems very bad may be an overflow that an earlier trial missed.
    double margin = Math.min(TRIAL_MARGIN, 0.3 + 0.8 * overflow.radioShare());
    double least = used / (state == State.TRIAL ? LATER_CUT : FIRST_CUT);
    return Math.max(least, Math.min(used, overflow.carriedRate()) * margin);
  }

  private void heedDelay(Round round, long packetsSent) {
    restTime += round.duration();
    if (state == State.RESTING && restTime > Math.min(REST, timeBelowTarget / 2)) {
      state = State.TRACKING;
    }
    if (!holdsStill() && estimator.update(round, isStarting(), overflow) && isStarting()) {
      state = State.TRACKING;
      overflow.ignoreSoFar(packetsSent);
    }
  }

  /** A report is a round trip old, so the queue is first reckoned forward to the present. */
  private double gain(Round round) {
    if (holdsStill()) {
      return 1;
    }
    double growth = round.inFlightBytes() / estimator.capacity() - round.roundTrip();
    double queueNow = round.queue() > target() / 4 ? Math.max(0, round.queue() + growth) : 0;
    double response = Math.max(RESPONSE, 1.5 * Math.min(1, round.duration()) + round.roundTrip());
    return Math.max(MIN_GAIN, Math.min(MAX_GAIN, 1 + (target() - queueNow) / response));
  }

  private boolean holdsStill() {
    return state == State.TRIAL || state == State.RESTING;
  }
}
