package batsnet.internal.congestion;

/**
 * The queue that a tunnel goes into. It is short, so that the most urgent packet can still go
 * first. As in SCReAM, it grows with a queue that stands anyway, since holding datagrams back from
 * another flow's queue would only lose them. A tunnel that fills even the longest is overloading
 * the path, and then keeps to the short one for as long as that holds it back. Times are in
 * seconds.
 */
final class LiveTarget {
  // The shares of the deadline that one queue may take.
  private static final double SHORT = 0.1;
  private static final double LONGEST = 0.5;

  /** The target grows by this many times the queue that stands, whose peaks are higher still. */
  private static final double GROWTH = 3;

  /** The standing queue follows a rise within this time. */
  private static final double RISE_TIME = 0.25;

  /** An overload, or a standing queue, is remembered for this long. */
  private static final double HOLD = 2;

  private double standingQueue;
  private double overloadLeft;

  /** Takes a round, and whether a packet had to wait in it. */
  void observe(Round round, TrafficClass traffic, boolean heldBack) {
    // A queue that stays far above the short target is another flow's, and no sign of an overload.
    boolean sign =
        isOverloaded()
            ? round.queue() < 2 * SHORT * traffic.deadline()
            : round.queue() > LONGEST * traffic.deadline();
    overloadLeft = traffic.isLive() && heldBack && sign ? HOLD : overloadLeft - round.duration();
    double memory = round.queue() > standingQueue ? RISE_TIME : HOLD;
    standingQueue += (round.queue() - standingQueue) * Math.min(1, round.duration() / memory);
  }

  double of(TrafficClass traffic) {
    double grown = SHORT * traffic.deadline() + (isOverloaded() ? 0 : GROWTH * standingQueue);
    return Math.min(grown, LONGEST * traffic.deadline());
  }

  boolean isOverloaded() {
    return overloadLeft > 0;
  }
}
