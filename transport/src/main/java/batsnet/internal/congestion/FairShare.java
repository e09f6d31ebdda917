package batsnet.internal.congestion;

/**
 * Keeps a share of the bottleneck beside a flow that fills its queue, as TCP does. A node that only
 * backed off from delay would starve there. When the queue outlasts the node's backing off, the
 * node measures the whole bottleneck with short trains of packets, and sends at least its share.
 */
final class FairShare {
  /** Under a half, so that two nodes that take each other for TCP still empty the queue. */
  private static final double SHARE = 0.46;

  private static final double LEAST_SHARE = 0.1;

  /** How much of the bottleneck comes back each second, after an overflow has cut the share. */
  private static final double RECOVERY = 0.03;

  // In seconds: how long a queue must last to be another flow's, and be gone for that to be over.
  private static final double ONSET = 0.3;
  private static final double RELEASE = 2;

  // An overflow cuts the share to this, at most once in this many seconds.
  private static final double OVERFLOW_CUT = 0.7;
  private static final double OVERFLOW_SPACING = 1;

  // A train's rate is believed up to the first multiple of the best rate so far. Beyond the second,
  // that best rate stands in for it.
  private static final double MOST_BELIEVED = 2.5;
  private static final double UNBELIEVABLE = 16;

  private double queuedTime;
  private double timeLeft;
  private double timeSinceOverflow;
  private double share = SHARE;
  private double peakRate;

  /** Takes a round, and whether it had a queue that the node does not fill alone, and its rate. */
  void observe(Round round, boolean queued, double capacity) {
    queuedTime = queued ? queuedTime + round.duration() : 0;
    timeLeft =
        queuedTime > Math.max(ONSET, 3 * round.duration()) ? RELEASE : timeLeft - round.duration();
    share = Math.min(SHARE, share + RECOVERY * round.duration());
    timeSinceOverflow += round.duration();
    peakRate = Math.max(peakRate, capacity);
  }

  boolean isContested() {
    return timeLeft > 0;
  }

  /** The queue has overflowed, so the flows' shares add up to more than the whole. */
  void yieldToOverflow() {
    if (timeSinceOverflow > OVERFLOW_SPACING) {
      timeSinceOverflow = 0;
      share = Math.max(LEAST_SHARE, share * OVERFLOW_CUT);
    }
  }

  /**
   * The least rate to send at, in bytes per second. A link that aggregates frames delivers a train
   * all at once, so the trains are believed only as far as the best rate that the node has had.
   */
  double floor(double trainRate) {
    double whole =
        trainRate > UNBELIEVABLE * peakRate
            ? peakRate
            : Math.min(trainRate, MOST_BELIEVED * peakRate);
    return isContested() ? share * whole : 0;
  }
}
