package batsnet.internal.congestion;

/**
 * Keeps a file's share of the path beside a flow that fills its queue, as TCP does. A sender that
 * only backed off from delay would starve there. So when a queue outlasts its backing off, it acts
 * as TCP does for a while, like Copa's competitive mode. A radio's losses hide those of the queue,
 * so it slows down when the queue falls, which shows that the other flow has. Times are in seconds,
 * and rates in bytes per second.
 */
final class Competition {
  /** A queue is another flow's if it stays above the target this long, and for two round trips. */
  private static final double ONSET = 0.1;

  /** By then the sender must have fallen under this share of its former rate. */
  private static final double STARVED = 0.33;

  /** The other flow has gone when the queue has been short for this long. */
  private static final double RELEASE = 1;

  /** After this long the sender backs off again in any case, since the queue may be its own now. */
  private static final double TERM = 20;

  /** What the rate, or the queue, is left at when a flow slows down, as in CUBIC. */
  private static final double DECREASE = 0.75;

  /** The best rate that the sender has lately had with a short queue. */
  private double formerRate;

  /** How long the queue has been above the target; or, if negative, below it. */
  private double queuedTime;

  private double timeLeft;
  private double longestQueue;
  private double share;

  /** Takes a round, and the target delay. */
  void observe(Round round, double target) {
    boolean queued = round.queue() > target;
    queuedTime =
        queued
            ? Math.max(0, queuedTime) + round.duration()
            : Math.min(0, queuedTime) - round.duration();
    timeLeft = queuedTime < -RELEASE ? 0 : timeLeft - round.duration();
    if (isOn()) {
      compete(round, target);
    } else if (share > 0) {
      share = 0;
      queuedTime = 0;
    } else if (!queued) {
      formerRate = Math.max(round.rate(), formerRate * Math.pow(0.5, round.duration() / TERM));
    } else if (queuedTime > ONSET + 2 * round.trip() && round.rate() < STARVED * formerRate) {
      timeLeft = TERM;
      share = formerRate / 2;
      longestQueue = 0;
    }
  }

  /** Ends the competition, and forgets the former rate. */
  void forget() {
    formerRate = 0;
    timeLeft = 0;
    share = 0;
  }

  boolean isOn() {
    return timeLeft > 0;
  }

  /** The least rate to send at; 0 while no other flow fills the queue. */
  double share() {
    return share;
  }

  /** While the share is in use, each round trip adds half a packet to what is in flight. */
  private void compete(Round round, double target) {
    double trip = Math.max(target, round.trip());
    if (round.queue() > target && round.rate() > DECREASE * share) {
      share += RateController.PACKET_BYTES / 2 * round.duration() / (trip * trip);
    }
    longestQueue = Math.max(longestQueue, round.queue());
    if (round.queue() + round.jitter() < DECREASE * longestQueue) {
      share = Math.max(DECREASE * share, formerRate / 2);
      longestQueue = 0;
    }
  }
}
