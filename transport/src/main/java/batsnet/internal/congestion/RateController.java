package batsnet.internal.congestion;

/**
 * Finds what the path to one neighbour carries, and how long a queue to keep on it.
 *
 * <p>The law is that of FAST TCP: while a queue stands, the rate of delivery is the capacity, and
 * the sender tops that queue up to a target. As in Swift, the target falls with the root of the
 * rate, which brings flows to equal shares. As in Copa, the search for more speeds up for as long
 * as it meets no queue. Times are in seconds, and rates in bytes per second.
 */
final class RateController {
  /** The packet that windows and targets are reckoned in. */
  static final double PACKET_BYTES = 1500;

  /** A file's target is this times the root of a packet's time: 3.5 ms at 10 Mbit/s. */
  private static final double TARGET_SCALE = 0.1;

  /**
   * Radios that take turns cause a jitter of up to this many packets' time. More shows that packets
   * cross in bursts, and those need a queue to fill them.
   */
  private static final double TURN_PACKETS = 1.5;

  /**
   * The capacity is a mean over this long, and over so many times the bursts' jitter more. A path
   * that stalls for fades is as fast as ever after each.
   */
  private static final double MEMORY = 0.05;

  private static final double MEMORY_BURSTS = 20;

  /** After a queue, the capacity is guessed to be this much above the rate of delivery. */
  private static final double FIRST_GROWTH = 0.01;

  /** A sender that uses less than this share of the capacity learns nothing about more. */
  private static final double IN_USE = 0.75;

  private static final double MIN_CAPACITY = 2000;

  private final LossTrial lossTrial = new LossTrial();
  private final Competition competition = new Competition();
  private final LiveTarget liveTarget = new LiveTarget();
  private double capacity;

  /** The capacity when a queue last showed it; 0 until one has. */
  private double measured;

  private double jitter;
  private boolean bystander;
  private int copies = 1;

  /** How far above the rate of delivery the capacity is guessed to be, as a share of up to 1. */
  private double growth = 1;

  RateController(double guess) {
    capacity = guess;
  }

  /**
   * Takes a round.
   *
   * @param traffic the class whose target the sender has been keeping to
   * @param heldBack whether a packet had to wait for this controller
   * @param atCap whether the sender goes at a given rate, which loss alone does not lower
   */
  void update(Round round, TrafficClass traffic, boolean heldBack, boolean atCap) {
    double target = target(traffic);
    if (showsCapacity(round, traffic, heldBack)) {
      measure(round, target);
    } else if (!lossTrial.isRunning() && !lossTrial.isSuspicious()) {
      search(round);
    }
    // One stall must not raise the target for long.
    jitter += (Math.min(round.jitter(), 2 * target(TrafficClass.BULK)) - jitter) / 4;
    boolean backsOff = round.queue() > 0.9 * target && !competition.isOn();
    double limit =
        lossTrial.observe(round, backsOff || bystander, !atCap && (heldBack || !traffic.isLive()));
    if (limit > 0) {
      capacity = limit;
      growth = FIRST_GROWTH;
    }
    if (limit > 0 || traffic.isLive()) {
      competition.forget();
    } else {
      competition.observe(round, target);
    }
    liveTarget.observe(round, traffic, heldBack);
    capacity = Math.max(capacity, competition.share());
  }

  /**
   * Says that another neighbour hears the same packets better, so that loss here is the radio's.
   */
  void setBystander(boolean bystander) {
    this.bystander = bystander;
  }

  /**
   * Says to how many addresses each packet goes. A radio makes its bursts for each apart, so each
   * needs a queue.
   */
  void setCopies(int copies) {
    this.copies = copies;
  }

  boolean isBystander() {
    return bystander;
  }

  double radioLoss() {
    return lossTrial.radioLoss();
  }

  double capacity() {
    return Math.max(MIN_CAPACITY, Math.min(capacity, lossTrial.trialRate()));
  }

  /** The queueing delay up to which packets of a class may go. */
  double target(TrafficClass traffic) {
    if (traffic.isLive()) {
      return liveTarget.of(traffic);
    }
    return copies * TARGET_SCALE * Math.sqrt(PACKET_BYTES / capacity()) + bursts();
  }

  /** Whether another flow keeps the queue full. */
  boolean isCompeting() {
    return competition.isOn();
  }

  /** Whether to send at the capacity however long the queue is. */
  boolean ignoresQueue() {
    return capacity <= competition.share();
  }

  /** Whether to send no faster than the capacity however short the queue is. */
  boolean holdsRate() {
    return lossTrial.isRunning();
  }

  /** Whether a tunnel offers more than the path carries. */
  boolean isOverloaded() {
    return liveTarget.isOverloaded();
  }

  /** The jitter that taking turns does not explain. */
  private double bursts() {
    return Math.max(0, jitter - TURN_PACKETS * PACKET_BYTES / capacity());
  }

  /**
   * Whether a queue has kept the path busy with the sender's packets. Those that go freely, and too
   * far apart to wait for each other, meet only another flow's queue. A tunnel that fits sends less
   * than it could, so for it the queue must be longer.
   */
  private boolean showsCapacity(Round round, TrafficClass traffic, boolean heldBack) {
    double least = target(traffic) / (traffic.isLive() && !isOverloaded() ? 1 : 2);
    return round.queue() > least && (heldBack || round.queue() > round.packetGap());
  }

  /**
   * The mean is over time, so a fade lowers it by no more than the bytes that it has cost. A long
   * queue also undoes a guess that is far too high.
   */
  private void measure(Round round, double target) {
    double bound = Math.max(measured, 2 * round.rate());
    double former = round.queue() > target || measured == 0 ? Math.min(capacity, bound) : capacity;
    capacity =
        round.rate()
            + (former - round.rate())
                * Math.exp(-round.duration() / (MEMORY + MEMORY_BURSTS * bursts()));
    measured = capacity;
    growth = FIRST_GROWTH;
  }

  /** The growth doubles in the time that its effect takes to show. */
  private void search(Round round) {
    if (round.rate() > IN_USE * capacity) {
      capacity = Math.max(capacity, round.rate() * (1 + growth));
      growth = Math.min(1, growth * Math.pow(2, round.duration() / round.age()));
    }
  }
}
