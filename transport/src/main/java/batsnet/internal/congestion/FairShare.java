package batsnet.internal.congestion;

/**
 * Keeps a share of the bottleneck beside a flow that fills its queue, as TCP does. A node that only
 * backed off from delay would starve there. When the queue outlasts the node's backing off, the
 * node measures the whole bottleneck with short trains of packets, and sends at least its share.
 */
final class FairShare {
  /** Under a half, so that two nodes that take each other for TCP still empty the queue. */
  private static final double SHARE = 0.42;

  /** How much of the bottleneck comes back each second, after an overflow has halved the share. */
  private static final double RECOVERY = 0.05;

  // In seconds: how long a queue must last to be another flow's, and be gone for that to be over.
  private static final double ONSET = 0.3;
  private static final double RELEASE = 2;

  private static final double GAIN = 0.1;

  private double queuedTime;
  private double timeLeft;
  private double share = SHARE;
  private double bytes;
  private double time;
  private double peakRate;

  /** Takes a round, and whether its queue was longer than the node aims for. */
  void observe(Round round, boolean queued) {
    queuedTime = queued ? queuedTime + round.duration() : 0;
    timeLeft =
        queuedTime > Math.max(ONSET, 3 * round.duration()) ? RELEASE : timeLeft - round.duration();
    share = Math.min(SHARE, share + RECOVERY * round.duration());
    peakRate = Math.max(peakRate, round.servedRate());
    if (!isContested()) {
      bytes = 0;
      time = 0;
    } else if (round.pairRate() > 0) {
      bytes += GAIN * (1 - bytes);
      time += GAIN * (1 / round.pairRate() - time);
    }
  }

  boolean isContested() {
    return timeLeft > 0;
  }

  /** The queue has overflowed, so the flows' shares add up to more than the whole. */
  void yieldToOverflow() {
    share /= 2;
  }

  /**
   * The least rate to send at, in bytes per second. A link that aggregates frames delivers a train
   * all at once, so the trains are believed only up to twice the best rate that the node has had.
   */
  double floor() {
    return time == 0 ? 0 : share * Math.min(bytes / time, 2 * peakRate);
  }
}
