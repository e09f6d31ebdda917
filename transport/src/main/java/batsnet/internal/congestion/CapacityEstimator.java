package batsnet.internal.congestion;

/**
 * Estimates what the path to one next hop carries, from its queue. While packets queue, the rate at
 * which they arrive is the capacity. While they do not, the estimate rises, and ever faster. Times
 * are in seconds, and rates in bytes per second.
 */
final class CapacityEstimator {
  /** The packet that times are reckoned in. */
  static final double PACKET_BYTES = 1500;

  /**
   * The queue to aim for is this over the root of the packets per second: 2 ms at 10 Mbit/s. A
   * slower flow thus bears a longer queue than a faster one, which brings two flows to equal rates.
   * On a slow link it is half a packet.
   */
  private static final double TARGET_SCALE = 0.05;

  private static final double MIN_TARGET = 0.0015;
  private static final double MAX_TARGET = 0.1;

  /** Hosts and radios add delays of their own, which come and go, up to about this. */
  private static final double MOST_NOISE = 0.01;

  // The path has room while pairs of packets pass this many times faster than the estimate, which
  // then grows by at least this share in each round.
  private static final double ROOMY = 1.2;
  private static final double ROOMY_GROWTH = 0.06;

  /** The weight of one round. */
  private static final double SMOOTHING = 0.3;

  /** Two measures of a rate differ by more than chance at this ratio. */
  private static final double SURELY_FASTER = 1.12;

  // With no queue, the estimate stays a share above what arrives. That starts small, and doubles.
  private static final double FIRST_GROWTH = 0.01;
  private static final double GROWTH_DOUBLING = 0.08;

  /** A steep rise in loss stops that for no longer, since at a crawl no trial would explain it. */
  private static final double LONGEST_SUSPICION = 3;

  // Far below a capacity that it had lately, it closes a share of the gap in each round. Each new
  // queue lowers that former capacity.
  private static final double FAR_BELOW = 1.25;
  private static final double RETURN_SHARE = 0.25;
  private static final double FORMER_DECAY = 0.85;

  private double capacity;
  private double formerCapacity;
  private double pairRate;
  private double lastQueue;

  /** How long there has been no queue. */
  private double clearTime;

  CapacityEstimator(double guess) {
    capacity = guess;
  }

  /** Takes a round's pairs, and returns it without a delay that is only noise. */
  Round withoutNoise(Round round) {
    pairRate = round.pairRate() > 0 ? round.pairRate() : pairRate;
    return hasRoom() && round.queue() < MOST_NOISE ? round.withoutQueue() : round;
  }

  /**
   * Takes a round, and tells whether that has clearly shown the limit.
   *
   * @param starting whether none has yet, so that the estimate should double
   * @param losses says how many of the round's packets a full queue may have dropped
   */
  boolean update(Round round, boolean starting, OverflowDetector losses) {
    clearTime += round.duration();
    if (round.paused() && round.busyRate() > 0 && capacity > SURELY_FASTER * round.busyRate()) {
      // A pause lowers what arrives, but a queue that builds up between pauses shows the limit too.
      return measure(round, round.busyRate(), starting);
    }
    if (round.queue() > target() / 2) {
      return measure(round, serviceRate(round, losses), starting);
    }
    if (!losses.hasRisenSteeply() || clearTime > LONGEST_SUSPICION) {
      grow(round, starting);
    }
    return false;
  }

  /** To be called after every round, whether or not it was used for an {@link #update}. */
  void endRound(Round round) {
    lastQueue = round.queue();
  }

  /** Takes a capacity that is known in some other way. */
  void set(double known) {
    capacity = known;
    clearTime = 0;
  }

  void keepBetween(double least, double most) {
    capacity = Math.max(least, Math.min(most, capacity));
  }

  double capacity() {
    return capacity;
  }

  /** The rate of the whole bottleneck, or 0 while no pair of packets has shown it. */
  double pairRate() {
    return pairRate;
  }

  double lastQueue() {
    return lastQueue;
  }

  double clearTime() {
    return clearTime;
  }

  /** The queueing delay to aim for. */
  double target() {
    double packetTime = PACKET_BYTES / capacity;
    double target = Math.max(TARGET_SCALE * Math.sqrt(packetTime), packetTime / 2);
    return Math.max(MIN_TARGET, Math.min(MAX_TARGET, target));
  }

  boolean isLong(double queue) {
    return queue > 4 * target();
  }

  /** Whether the bottleneck carries clearly more than this node's packets. */
  boolean hasRoom() {
    return pairRate > ROOMY * capacity;
  }

  private void grow(Round round, boolean starting) {
    // While a queue runs empty, more arrives than is sent, and chance has a hand in how much.
    double served = starting ? round.servedRate() : Math.min(round.servedRate(), capacity);
    double grown = served * (1 + (starting ? 1 : growth(round)));
    double ceiling = pairRate > 0 ? Math.max(ROOMY * pairRate, SURELY_FASTER * served) : grown;
    capacity = Math.max(capacity, Math.min(ceiling, grown));
  }

  /** How far above what arrives to guess the capacity, as a share. */
  private double growth(Round round) {
    double step = Math.max(GROWTH_DOUBLING, Math.max(round.duration(), round.roundTrip()));
    double probing = FIRST_GROWTH * (Math.pow(2, clearTime / step) - 1);
    double returning = (formerCapacity / capacity - FAR_BELOW) * RETURN_SHARE;
    return Math.min(1, Math.max(Math.max(probing, returning), hasRoom() ? ROOMY_GROWTH : 0));
  }

  /** Pauses make the rate served seem too low, and the drops of a full queue too high. */
  private double serviceRate(Round round, OverflowDetector losses) {
    double served = round.servedRate();
    if (round.paused()) {
      return Math.max(Math.min(capacity, served), (1 - SMOOTHING) * capacity);
    }
    if (round.busyRate() > 0 && served > round.busyRate()) {
      return round.busyRate();
    }
    if (pairRate > 0 && served > ROOMY * pairRate) {
      return pairRate;
    }
    boolean full =
        round.queue() > target() && losses.hasRisen() && (losses.knowsRadio() || pairRate == 0);
    return full ? served * losses.sampleShare() : served;
  }

  private boolean measure(Round round, double measured, boolean starting) {
    boolean halved = measured < capacity / 2;
    boolean confirmed = round.busyRate() > 0 && round.busyRate() < 2 * measured;
    if (halved && !confirmed && lastQueue <= target()) {
      // A receiver that stalls looks like this too, but only for one round.
      return false;
    }
    clearTime = 0;
    double former = isLong(lastQueue) ? formerCapacity : FORMER_DECAY * formerCapacity;
    formerCapacity = starting ? 0 : Math.max(capacity, former);
    boolean clear =
        (halved && round.queue() > 2 * target())
            || (starting && (lastQueue > target() || round.paused()));
    boolean recovering = isLong(round.queue()) && measured > FAR_BELOW * capacity;
    double weight = Math.max(recovering ? 2 * SMOOTHING : SMOOTHING, 2 * round.duration());
    capacity += (measured - capacity) * (clear ? 1 : Math.min(1, weight));
    return clear;
  }
}
