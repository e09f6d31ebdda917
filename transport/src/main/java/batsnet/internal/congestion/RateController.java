package batsnet.internal.congestion;

/**
 * The rate toward one next hop. While packets queue, the rate at which they arrive is the path's
 * capacity, and the controller sends a little above or below that to hold the queue at a target.
 * While they do not, it raises its guess ever faster. Times are in seconds, and rates in bytes per
 * second.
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

  /**
   * The target is this over the root of the packets per second: 2 ms at 10 Mbit/s. A slower flow
   * thus bears a longer queue than a faster one, which brings two flows to equal rates. On a slow
   * link it is half a packet.
   */
  private static final double TARGET_SCALE = 0.05;

  private static final double MIN_TARGET = 0.0015;
  private static final double MAX_TARGET = 0.1;
  private static final double USUAL_PACKET_BYTES = 1500;

  /** A given rate stands until two rounds have queued this long; a busy host causes less. */
  private static final double QUEUE_AGAINST_CAP = 0.025;

  // Hosts and radios add delays of their own, which come and go. One up to this long is no queue
  // if pairs of packets show this much more capacity, and the guess then grows by this at least.
  private static final double MOST_NOISE = 0.01;
  private static final double ROOMY = 1.2;
  private static final double ROOMY_GROWTH = 0.06;

  /** The least time in which to bring the queue to its target. */
  private static final double RESPONSE = 0.1;

  private static final double MIN_GAIN = 0.25;
  private static final double MAX_GAIN = 1.25;
  private static final double SMOOTHING = 0.3;

  /** Two measures of a rate differ by more than chance at this ratio. */
  private static final double SURELY_FASTER = 1.12;

  // With no queue, the guess stays a share above what arrives. The share starts small, and doubles.
  private static final double FIRST_GROWTH = 0.01;
  private static final double GROWTH_DOUBLING = 0.08;

  // Far below a capacity that it had lately, it closes this share of the gap in each round. Each
  // round
  // with a queue makes it believe less in that capacity.
  private static final double FAR_BELOW = 1.25;
  private static final double RETURN_SHARE = 0.25;
  private static final double FORMER_DECAY = 0.85;

  /** For this long after a queue has shown the limit, loss is not taken for a sign of another. */
  private static final double DELAY_TRUSTED = 0.5;

  private static final int DELAY_TRUSTED_PACKETS = 256;

  /** A trial is this much slower than the path seems to carry, to be sure of being under it. */
  private static final double TRIAL_MARGIN = 0.92;

  // A needless trial costs more than a slow one. So its first step at most halves the rate.
  private static final double FIRST_CUT = 2;
  private static final double LATER_CUT = 4;

  /**
   * For a node that pauses, that step only spreads its packets out, and still lets all of them go.
   */
  private static final double PAUSED_HEADROOM = 2.5;

  // The rate rests this long, and this much above the limit, since erring below that costs more.
  private static final double REST = 1;
  private static final double REST_MARGIN = 1.03;

  private final OverflowDetector overflow = new OverflowDetector();
  private final FairShare fairShare = new FairShare();

  private State state;
  private double capacity;
  private double formerCapacity;
  private double pairRate;
  private double rate;
  private double rateBeforeTrial;
  private double carriedRate;
  private double lastQueue;
  private boolean heldBack;

  /** How long the state has lasted with no queue. */
  private double clearTime;

  private double timeBelowTarget = Double.POSITIVE_INFINITY;

  RateController(double initialRate, boolean given) {
    state = given ? State.GIVEN : State.STARTING;
    capacity = initialRate;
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
    pairRate = measured.pairRate() > 0 ? measured.pairRate() : pairRate;
    Round round = hasRoom() && measured.queue() < MOST_NOISE ? measured.withoutQueue() : measured;
    boolean standing = round.queue() > target();
    timeBelowTarget = standing ? 0 : timeBelowTarget + round.duration();
    if (state == State.GIVEN
        && Math.min(lastQueue, round.queue()) <= QUEUE_AGAINST_CAP + target()) {
      overflow.weigh(round, false, packetsSent);
    } else {
      if (state == State.GIVEN
          || (state == State.RESTING && standing)
          || (state == State.TRIAL && isLong(round.queue()))) {
        overflow.cancelTrial();
        state = State.TRACKING;
      }
      fairShare.observe(
          round,
          hasRoom() && round.queue() > 1.5 * target(),
          Math.min(capacity, round.servedRate()));
      heedLoss(round, packetsSent);
      boolean wasStarting = isStarting();
      heedDelay(round);
      if (wasStarting && !isStarting()) {
        overflow.ignoreSoFar(packetsSent);
      }
      capacity = Math.max(MIN_RATE, Math.min(cap, capacity));
      rate =
          Math.min(
              cap, Math.max(capacity * gain(round), Math.max(MIN_RATE, fairShare.floor(pairRate))));
      state = capacity >= cap && clearTime > REST ? State.GIVEN : state;
    }
    lastQueue = round.queue();
    heldBack = false;
  }

  /** Notes that the node has had to wait for an answer in this round. */
  void noteHeldBack() {
    heldBack = true;
  }

  /** Starts afresh from a rate that the user has given. */
  void restartAt(double cap) {
    state = State.GIVEN;
    capacity = cap;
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

  /** The queueing delay to aim for. */
  double target() {
    double packetTime = USUAL_PACKET_BYTES / capacity;
    double target = Math.max(TARGET_SCALE * Math.sqrt(packetTime), packetTime / 2);
    return Math.max(MIN_TARGET, Math.min(MAX_TARGET, target));
  }

  private void heedLoss(Round round, long packetsSent) {
    double trusted = Math.max(DELAY_TRUSTED, DELAY_TRUSTED_PACKETS * USUAL_PACKET_BYTES / capacity);
    boolean mayTry =
        timeBelowTarget > trusted || (overflow.followsRate(round) && !isLong(round.queue()));
    switch (overflow.weigh(
        round, mayTry && !heldBack && (isStarting() || overflow.knowsRadio()), packetsSent)) {
      case TRY_SLOWER -> {
        rateBeforeTrial = state == State.TRIAL ? rateBeforeTrial : capacity;
        carriedRate = overflow.suspectReceivedRate();
        double used = Math.min(rate, round.servedRate() * (round.paused() ? PAUSED_HEADROOM : 1));
        double deepest = used / (state == State.TRIAL ? LATER_CUT : FIRST_CUT);
        capacity = Math.max(deepest, carriedRate / overflow.radioShare() * trialMargin());
        enter(State.TRIAL);
      }
      case OVERFLOW -> {
        capacity = Math.max(capacity, REST_MARGIN * carriedRate / overflow.radioShare());
        timeBelowTarget = Math.min(timeBelowTarget, 2 * REST);
        enter(State.RESTING);
      }
      case RADIO_LOSS -> {
        capacity = rateBeforeTrial;
        enter(timeBelowTarget == Double.POSITIVE_INFINITY ? State.STARTING : State.TRACKING);
      }
      case NONE -> {
        if (fairShare.isContested() && round.queue() > target() && overflow.hasRisenOrIsHeavy()) {
          fairShare.yieldToOverflow();
        }
      }
    }
  }

  private void heedDelay(Round round) {
    clearTime += round.duration();
    if (state == State.RESTING && clearTime > Math.min(REST, timeBelowTarget / 2)) {
      enter(State.TRACKING);
    }
    if (state == State.TRIAL || state == State.RESTING) {
      return;
    }
    if (round.paused() && round.busyRate() > 0 && capacity > SURELY_FASTER * round.busyRate()) {
      // A pause lowers what arrives, but a queue that builds up between pauses shows the limit too.
      measureCapacity(round, round.busyRate());
    } else if (round.queue() > target() / 2) {
      measureCapacity(round, serviceRate(round));
    } else if (!overflow.hasRisenSteeply()) {
      // While a queue runs empty, more arrives than is sent, and chance has a hand in how much.
      double served = isStarting() ? round.servedRate() : Math.min(round.servedRate(), capacity);
      double ceiling =
          pairRate > 0 ? Math.max(ROOMY * pairRate, SURELY_FASTER * served) : Double.MAX_VALUE;
      capacity = Math.max(capacity, Math.min(ceiling, served * (1 + growth(round))));
    }
  }

  /** How far above what arrives to guess the capacity, as a share. */
  private double growth(Round round) {
    if (isStarting()) {
      return 1;
    }
    double step = Math.max(GROWTH_DOUBLING, Math.max(round.duration(), round.roundTrip()));
    double probing = FIRST_GROWTH * (Math.pow(2, Math.min(10, clearTime / step)) - 1);
    probing = hasRoom() ? Math.max(probing, ROOMY_GROWTH) : probing;
    return Math.min(1, Math.max(probing, (formerCapacity / capacity - FAR_BELOW) * RETURN_SHARE));
  }

  /**
   * Pauses make the rate served seem lower than it is, and packets that a full queue drops higher.
   */
  private double serviceRate(Round round) {
    if (round.paused()) {
      return Math.max(Math.min(capacity, round.servedRate()), (1 - SMOOTHING) * capacity);
    }
    if (round.busyRate() > 0 && round.servedRate() > round.busyRate()) {
      return round.busyRate();
    }
    if (pairRate > 0 && round.servedRate() > ROOMY * pairRate) {
      return pairRate;
    }
    boolean full =
        round.queue() > target() && overflow.hasRisen() && (overflow.knowsRadio() || pairRate == 0);
    return round.servedRate() * (full ? overflow.sampleShare() : 1);
  }

  private void measureCapacity(Round round, double measured) {
    if (measured < capacity / 2 && lastQueue <= target() && !isNear(round.busyRate(), measured)) {
      // A receiver that stalls for a moment looks like this too, but is done with it by the next
      // round.
      return;
    }
    clearTime = 0;
    formerCapacity =
        isStarting()
            ? 0
            : Math.max(capacity, formerCapacity * (isLong(lastQueue) ? 1 : FORMER_DECAY));
    boolean farOff = round.queue() > 2 * target() && measured < capacity / 2;
    boolean found = isStarting() && (lastQueue > target() || round.paused());
    boolean recovering = isLong(round.queue()) && measured > FAR_BELOW * capacity;
    double weight = Math.max(recovering ? 2 * SMOOTHING : SMOOTHING, 2 * round.duration());
    capacity += (measured - capacity) * (farOff || found ? 1 : Math.min(1, weight));
    state = farOff || found ? State.TRACKING : state;
  }

  /** A report is a round trip old, so the queue is first reckoned forward to the present. */
  private double gain(Round round) {
    if (state == State.TRIAL || state == State.RESTING) {
      return 1;
    }
    double queueNow = round.queue() + round.inFlightBytes() / capacity - round.roundTrip();
    queueNow = round.queue() > target() / 4 ? Math.max(0, queueNow) : 0;
    double response = Math.max(RESPONSE, 1.5 * Math.min(1, round.duration()) + round.roundTrip());
    return Math.max(MIN_GAIN, Math.min(MAX_GAIN, 1 + (target() - queueNow) / response));
  }

  /** A radio that seems very bad may be an overflow that an earlier trial missed. */
  private double trialMargin() {
    return Math.min(TRIAL_MARGIN, 0.3 + 0.8 * overflow.radioShare());
  }

  /** Whether packets that are sent back to back get through clearly faster than the rate. */
  private boolean hasRoom() {
    return pairRate > ROOMY * capacity;
  }

  private static boolean isNear(double rate, double other) {
    return rate > 0 && rate < 2 * other;
  }

  private boolean isLong(double queue) {
    return queue > 4 * target();
  }

  private void enter(State next) {
    state = next;
    clearTime = 0;
  }
}
