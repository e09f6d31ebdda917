package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Numbering;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** All that a node gets from the outside besides packets: time, chance, workers and counters. */
public final class NodeContext {
  /**
   * A node wakes well within this, so a longer step means that the process was frozen or the clock
   * was set. Such time does not count: a thawed node has not "heard nothing for a minute".
   */
  static final long LONGEST_STEP_NS = 1_000_000_000;

  /** At high rates, sleeping this long lets one system call carry many packets. */
  private static final long SHORTEST_SLEEP_NS = 400_000;

  private final RandomGenerator secrets;
  private final RandomGenerator random;
  private final Workers workers;
  private final LocalHost host;
  private final OwnBroadcasts ownBroadcasts = new OwnBroadcasts(this);
  private final Drops drops = new Drops(this::nowNs);
  private final Transmitter transmitter;
  private final Legs legs;
  private final HoldUps holdUps = new HoldUps();
  private long driverNs;
  private long nowNs;
  private long frozenNs;

  /** When a packet that was refused in this turn may go. */
  private long alarmNs = Long.MAX_VALUE;

  /** {@code secrets} must be unpredictable on a real network; the simulator seeds it. */
  public NodeContext(RandomGenerator secrets, Workers workers, long driverNs) {
    this(secrets, workers, LocalHost.UNSHARED, driverNs);
  }

  /** For a node whose host may run others. */
  public NodeContext(RandomGenerator secrets, Workers workers, LocalHost host, long driverNs) {
    this.host = host;
    this.secrets = secrets;
    this.random = new SplittableRandom(secrets.nextLong());
    this.workers = workers;
    this.transmitter = newTransmitter();
    this.legs = new Legs(this);
    this.driverNs = driverNs;
  }

  /** How long the node has been running. */
  public long nowNs() {
    return nowNs;
  }

  /** The same with the freezes counted, for deadlines, which pass whether the node runs or not. */
  public long elapsedNs() {
    return nowNs + frozenNs;
  }

  /** Turns a reading of {@link #elapsedNs} into one of {@link #nowNs}. */
  public long toNodeNs(long elapsedNs) {
    return elapsedNs - frozenNs;
  }

  /** How long the packets that the node now reads may have waited for it in the socket. */
  public long heldUpNs() {
    return holdUps.recentNs(elapsedNs());
  }

  /** For identifiers and challenges. */
  public RandomGenerator secrets() {
    return secrets;
  }

  /** For coefficients and degrees: fast, and no secret. */
  public RandomGenerator random() {
    return random;
  }

  public Workers workers() {
    return workers;
  }

  public LocalHost host() {
    return host;
  }

  public OwnBroadcasts ownBroadcasts() {
    return ownBroadcasts;
  }

  public Drops drops() {
    return drops;
  }

  /** That of the node's {@linkplain Legs#own own leg}. */
  public Transmitter transmitter() {
    return transmitter;
  }

  /** A further one, for packets that go elsewhere. */
  public Transmitter newTransmitter() {
    return new Transmitter(new Numbering(secrets), this::wakeAt);
  }

  public Legs legs() {
    return legs;
  }

  /** When a packet that was refused in this turn may go; never, if none was. */
  long alarmNs() {
    return alarmNs;
  }

  /** Starts a turn, in which the node is asked for a packet. */
  void clearAlarm() {
    alarmNs = Long.MAX_VALUE;
  }

  /** Has the node asked for a packet again at this time, or a moment later. */
  void wakeAt(long timeNs) {
    alarmNs = Math.min(alarmNs, Math.max(timeNs, nowNs + SHORTEST_SLEEP_NS));
  }

  void setTime(long driverNs) {
    nowNs += Math.max(0, Math.min(LONGEST_STEP_NS, driverNs - this.driverNs));
    frozenNs += Math.max(0, driverNs - this.driverNs - LONGEST_STEP_NS);
    this.driverNs = driverNs;
    holdUps.observe(elapsedNs());
  }

  /** Notes how long the driver may sleep, and returns that. */
  long allowSleep(long sleepNs) {
    holdUps.expectTurnBy(elapsedNs() + sleepNs);
    return sleepNs;
  }
}
