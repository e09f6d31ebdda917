package batsnet.internal.congestion;

/**
 * The rate toward one next hop. While packets queue, the rate at which they arrive is the path's
 * capacity, and the controller sends a little above or below that to hold the queue at a target.
 * While they do not, it raises its guess ever faster. Times are in seconds, and rates in bytes per
 * second.
 */
final class RateController {
  private static final double MIN_RATE = 1_000;

  /**
   * The target is this over the root of the packets per second: 5 ms at 10 Mbit/s. A slower flow
   * thus bears a longer queue than a faster one, which brings two flows to equal rates.
   */
  private static final double TARGET_SCALE = 0.15;

  private static final double MIN_TARGET = 0.003;
  private static final double MAX_TARGET = 0.015;
  private static final double USUAL_PACKET_BYTES = 1500;

  /** A given rate stands until two rounds have queued this long; a busy host causes less. */
  private static final double QUEUE_AGAINST_CAP = 0.025;

  /** The least time in which to bring the queue to its target. */
  private static final double RESPONSE = 0.1;

  private static final double MIN_GAIN = 0.25;
  private static final double MAX_GAIN = 1.25;
  private static final double SMOOTHING = 0.3;

  // With no queue, the guess stays a share above what arrives. The share starts small, and doubles.
  private static final double FIRST_GROWTH = 0.01;
  private static final double GROWTH_DOUBLING = 0.08;

  /** How long the rate rests below a limit that only loss reveals. */
  private static final double REST = 1;

  /** A trial is this much slower than the path seems to carry, to be sure of being under it. */
  private static final double TRIAL_MARGIN = 0.95;

  private final OverflowDetector overflow = new OverflowDetector();
  private final FairShare fairShare = new FairShare();

  private double capacity;
  private double rate;
  private double rateBeforeTrial;
  private boolean starting = true;
  private boolean queued;
  private boolean queuedAgainstCap;

  /** How long there has been no queue; negative during a rest. */
  private double clearTime;

  RateController(double initialRate) {
    capacity = initialRate;
    rate = initialRate;
  }

  /** Takes a round. {@code cap} is the most that the node may send. */
  void update(Round round, double cap, long packetsSent) {
    if (capacity >= cap && holdsCap(round)) {
      capacity = cap;
      rate = cap;
      starting = false;
      overflow.weigh(round, false, packetsSent);
      return;
    }
    boolean wasQueued = queued;
    queued = round.queue() > target() / 4;
    fairShare.observe(round, round.queue() > 1.25 * target());
    if (queued) {
      measureCapacity(round, wasQueued);
    } else if (!overflow.isTrying()) {
      grow(round);
    }
    heedLoss(round, packetsSent);
    capacity = Math.max(MIN_RATE, Math.min(cap, capacity));
    rate = Math.min(cap, Math.max(capacity * gain(round), Math.max(MIN_RATE, fairShare.floor())));
  }

  /** Starts afresh from a rate that the user has given. */
  void restartAt(double cap) {
    capacity = cap;
    rate = cap;
    overflow.cancelTrial();
  }

  double rate() {
    return rate;
  }

  /** Whether the limit has yet to be met for the first time. */
  boolean isStarting() {
    return starting;
  }

  /** Whether another flow fills the queue, so that packets should go in trains. */
  boolean isContested() {
    return fairShare.isContested();
  }

  /** Whether the latest losses may be the node's own doing, and not the radio's. */
  boolean suspectsOverflow(double cap) {
    return rate < cap && overflow.hasRisen();
  }

  /** The queueing delay to aim for. */
  double target() {
    double target = TARGET_SCALE / Math.sqrt(capacity / USUAL_PACKET_BYTES);
    return Math.max(MIN_TARGET, Math.min(MAX_TARGET, target));
  }

  private boolean holdsCap(Round round) {
    boolean before = queuedAgainstCap;
    queuedAgainstCap = round.queue() > QUEUE_AGAINST_CAP;
    return !(before && queuedAgainstCap);
  }

  private void measureCapacity(Round round, boolean wasQueued) {
    // A pause lowers what arrives, but a queue that builds up between pauses shows the limit too.
    double measured =
        round.paused() && round.trainRate() > 0
            ? Math.max(round.servedRate(), Math.min(capacity, round.trainRate()))
            : round.servedRate();
    boolean farOff = round.queue() > 2 * target() && measured < capacity / 2;
    capacity += (measured - capacity) * (farOff || (starting && wasQueued) ? 1 : SMOOTHING);
    starting &= !wasQueued && !farOff;
    clearTime = 0;
    overflow.cancelTrial();
  }

  private void grow(Round round) {
    clearTime += round.duration();
    if (clearTime > 0) {
      double doublings = clearTime / Math.max(GROWTH_DOUBLING, round.roundTrip());
      double growth = starting ? 1 : Math.min(1, FIRST_GROWTH * Math.pow(2, doublings));
      capacity = Math.max(capacity, round.servedRate() * (1 + growth));
    }
  }

  private void heedLoss(Round round, long packetsSent) {
    switch (overflow.weigh(round, !queued, packetsSent)) {
      case TRY_SLOWER -> {
        rateBeforeTrial = round.paused() ? rate : Math.min(rate, round.servedRate());
        capacity = rateBeforeTrial * overflow.carriedShare() * TRIAL_MARGIN;
      }
      case OVERFLOW -> {
        capacity = rateBeforeTrial * overflow.carriedShare();
        starting = false;
        clearTime = -REST;
      }
      case RADIO_LOSS -> capacity = rateBeforeTrial;
      case NONE -> {
        if (fairShare.isContested() && queued && overflow.hasRisen()) {
          fairShare.yieldToOverflow();
          overflow.forgetRise(packetsSent);
        }
      }
    }
  }

  /** A report is a round trip old, so the queue is first reckoned forward to the present. */
  private double gain(Round round) {
    if (!queued && (overflow.isTrying() || clearTime < 0)) {
      return 1;
    }
    double queueNow =
        queued
            ? Math.max(0, round.queue() + round.inFlightBytes() / capacity - round.roundTrip())
            : 0;
    double response = Math.max(RESPONSE, 2 * Math.min(1, round.duration()) + round.roundTrip());
    return Math.max(MIN_GAIN, Math.min(MAX_GAIN, 1 + (target() - queueNow) / response));
  }
}
