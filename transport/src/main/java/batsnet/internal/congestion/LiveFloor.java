package batsnet.internal.congestion;

/**
 * The rate that a live flow may use toward one next hop, whatever the {@link RateController} says.
 * That slows down at the first sign of a queue or of new losses, which costs a file a moment, but a
 * live flow its datagrams. So until the queue is more than the flow's deadline can bear, it may go
 * a little faster than packets arrive when it sends all it can. Files therefore give way to it.
 * Times are in seconds, and rates in bytes per second.
 */
final class LiveFloor {
  /** Makes up for the packets that a usual radio loses. */
  private static final double HEADROOM = 1.35;

  /** The same while the queue is too long. */
  private static final double DRAINING = 0.9;

  /** How fast a rate is forgotten that a node fails to reach although it tries. */
  private static final double HALF_LIFE = 0.5;

  private double arrivalRate = NextHopPaths.INITIAL_RATE / HEADROOM;
  private boolean queued;

  void observe(Round round, double toleratedQueue) {
    double lost = (double) round.counts().lost() / Math.max(1, round.counts().sent());
    double measured = round.servedRate() * Math.max(0, Math.min(1, 1 - lost));
    queued = round.queue() > toleratedQueue;
    if (queued) {
      // A node that paused has not shown the path's limit, only that it went above it.
      arrivalRate = Math.max(measured, round.paused() ? arrivalRate / 2 : 0);
    } else {
      double kept = round.paused() ? 1 : Math.pow(0.5, round.duration() / HALF_LIFE);
      arrivalRate = Math.max(measured, kept * arrivalRate);
    }
  }

  double rate() {
    return arrivalRate * (queued ? DRAINING : HEADROOM);
  }
}
