package batsnet.internal.congestion;

/**
 * Keeps a share of the bottleneck beside a flow that fills its queue, as TCP does. A node that only
 * backed off from delay would starve there. When the queue outlasts the node's backing off, the
 * node measures the whole bottleneck with short trains of packets, and sends at least its share.
 */
final class FairShare {
  /** Under a half, so that two nodes that take each other for TCP still empty the queue. */
  private static final double SHARE = 0.46;

  /** How much of the bottleneck comes back each second, after an overflow has cut the share. */
  private static final double RECOVERY = 0.05;

  // In seconds: how long a queue must last to be another flow's, and be gone for that to be over.
  private static final double ONSET = 0.3;
  private static final double RELEASE = 2;

  // An overflow cuts the share to this, at most once in this many seconds.
  private static final double OVERFLOW_CUT = 0.7;
  private static final double OVERFLOW_SPACING = 1;

  private double queuedTime;
  private double timeLeft;
  private double timeSinceOverflow;
  private double share = SHARE;
  private double peakRate;

  /** Takes a round, and whether its queue was longer than the node aims for. */
  void observe(Round round, boolean queued) {
    queuedTime = queued ? queuedTime + round.duration() : 0;
    timeLeft =
        queuedTime > Math.max(ONSET, 3 * round.duration()) ? RELEASE : timeLeft - round.duration();
    share = Math.min(SHARE, share + RECOVERY * round.duration());
    timeSinceOverflow += round.duration();
    peakRate = Math.max(peakRate, round.servedRate());
  }

  boolean isContested() {
    return timeLeft > 0;
  }

  /** The queue has overflowed, so the flows' shares add up to more than the whole. */
  void yieldToOverflow() {
    if (timeSinceOverflow > OVERFLOW_SPACING) {
      timeSinceOverflow = 0;
      share *= OVERFLOW_CUT;
    }
  }

  /**
   * The least rate to send at, in bytes per second. A link that aggregates frames delivers a train
   * all at once, so the trains are believed only up to three times the best rate that the node has
   * had.
   */
  double floor(double bottleneckRate) {
    return isContested() ? share * Math.min(bottleneckRate, 3 * peakRate) : 0;
  }
}
