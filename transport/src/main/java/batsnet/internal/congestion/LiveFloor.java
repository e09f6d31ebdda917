package batsnet.internal.congestion;

/**
 * The rate that a live flow may use toward one next hop, whatever the {@link RateController} says.
 * That slows down at the first sign of a queue or of new losses, which costs a file a moment, but a
 * live flow its datagrams. So until the queue is more than the flow's deadline can bear, it may go
 * a little faster than the path serves it when it sends all it can. Files therefore give way to it.
 * Times are in seconds, and rates in bytes per second.
 */
final class LiveFloor {
  private static final double HEADROOM = 1.3;

  /** The same while the queue is too long. */
  private static final double DRAINING = 0.75;

  /** Packets lost beyond this share may have overflowed a queue, and do not count as served. */
  private static final double USUAL_LOSS = 0.25;

  /** How fast a rate is forgotten that a node fails to reach although it tries. */
  private static final double HALF_LIFE = 0.5;

  /** What is kept of the rate when a queue may come from a burst, or from a host that stalled. */
  private static final double KEPT_IN_DOUBT = 0.7;

  /** No burst that could still be in time makes a queue of this many times the tolerated one. */
  private static final double BEYOND_DOUBT = 8;

  private double servedRate = NextHopPaths.INITIAL_RATE / HEADROOM;
  private boolean queued;

  void observe(Round round, double toleratedQueue) {
    double arrived = 1 - (double) round.counts().lost() / Math.max(1, round.counts().sent());
    double measured = round.servedRate() * Math.max(0, Math.min(1, arrived / (1 - USUAL_LOSS)));
    boolean wasQueued = queued;
    queued = round.queue() > toleratedQueue;
    double kept;
    if (queued) {
      boolean inDoubt = round.paused() && round.queue() < BEYOND_DOUBT * toleratedQueue;
      kept = inDoubt || !wasQueued ? KEPT_IN_DOUBT : 0;
    } else {
      kept = round.paused() ? 1 : Math.pow(0.5, round.duration() / HALF_LIFE);
    }
    servedRate = Math.max(measured, kept * servedRate);
  }

  double servedRate() {
    return servedRate;
  }

  double rate() {
    return servedRate * (queued ? DRAINING : HEADROOM);
  }
}
