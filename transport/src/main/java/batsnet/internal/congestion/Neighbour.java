package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;

/**
 * A node that reports on a {@link Transmitter}'s packets, and the path to it.
 *
 * <p>A report tells how long its newest packet queued. From there on, the queue is worked out as if
 * the path served the later packets at its capacity, and a packet may go while that queue is under
 * its target. So reports clock the sender, and between them it is paced.
 */
public final class Neighbour {
  /** A queue that has stood for this long is drained, so that each epoch sees the least delay. */
  private static final long DRAIN_INTERVAL_NS = QueueDelay.EPOCH_NS * 4 / 5;

  final long id;
  final Silence silence;

  private final SentPackets sent;
  private final QueueDelay delays;
  private final RoundMeter rounds;
  private final RoundTrip roundTrip = new RoundTrip();
  private RateController controller;

  /** How many packets had been sent with the newest that has arrived. */
  private long acknowledged;

  private long spacingRequestedAt;

  /** Whether a packet has had to wait for this path in the round that is under way. */
  private boolean heldBack;

  private long queueNs;
  private long emptyNs;
  private long drainUntilNs;

  /** When the path should have served all that has been sent, by the sender's clock. */
  private long servedNs;

  Neighbour(long id, SentPackets sent, double guessedCapacity, long nowNs) {
    this.id = id;
    this.sent = sent;
    silence = new Silence(sent, nowNs);
    delays = new QueueDelay(sent, nowNs);
    rounds = new RoundMeter(sent);
    controller = new RateController(guessedCapacity);
    emptyNs = nowNs;
  }

  /** In bytes per second. */
  public double capacity() {
    return controller.capacity();
  }

  /** How long the newest packet in its last report queued. */
  public long queueNs() {
    return queueNs;
  }

  public RoundTrip roundTrip() {
    return roundTrip;
  }

  /** Whether a tunnel offers more than the path carries. */
  public boolean isOverloaded() {
    return controller.isOverloaded();
  }

  /** How many packets have been sent after the newest that it has reported. */
  public long unreported() {
    return sent.count() - acknowledged;
  }

  /** How many full packets the path holds there and back, with no queue. */
  public double pathPackets() {
    return roundTrip.leastNs() / 1e9 * capacity() / RateController.PACKET_BYTES;
  }

  /** When the path should have served all that has been sent. */
  public long servedNs() {
    return servedNs;
  }

  /**
   * Whether to ask it for another spacing of its reports now. A report that was written before the
   * last request could have come is no reason to repeat that.
   */
  public boolean takeTurnToRequestSpacing() {
    boolean may = acknowledged > spacingRequestedAt;
    spacingRequestedAt = may ? sent.count() : spacingRequestedAt;
    return may;
  }

  double radioLoss() {
    return controller.radioLoss();
  }

  /** See {@link RateController#setBystander}. */
  void setBystander(boolean bystander) {
    controller.setBystander(bystander);
  }

  /** See {@link RateController#setCopies}. */
  void setCopies(int copies) {
    controller.setCopies(copies);
  }

  boolean isBystander() {
    return controller.isBystander();
  }

  /** Forgets what the path was thought to carry. */
  void restart(double guessedCapacity) {
    controller = new RateController(guessedCapacity);
    servedNs = 0;
  }

  void sent(int wireBytes, long nowNs) {
    servedNs = Math.max(servedNs, nowNs) + (long) (wireBytes * 1e9 / capacity());
  }

  /** When the queue will be short enough for a packet of a class that is waiting now. */
  long readyNs(TrafficClass traffic, long nowNs) {
    long readyNs = Math.max(drainUntilNs, servedNs - targetNs(traffic));
    heldBack |= readyNs > nowNs;
    return readyNs;
  }

  /** Whether it is overdue by more than the packets that are still on their way to it explain. */
  boolean hasStalled() {
    double queued = (queueNs + targetNs(TrafficClass.BULK)) / 1e9 * capacity();
    double onTheWay = pathPackets() + queued / RateController.PACKET_BYTES;
    return unreported() >= onTheWay + silence.patience();
  }

  /** Whether a report on what is sent now could come too late to be understood. */
  boolean isOutOfReach() {
    return unreported() >= SentPackets.MAX_PACKETS / 8 * 7;
  }

  /** Takes a report whose packets are all known. See {@link RateController#update}. */
  void hear(Arrivals report, LinkCounts replies, TrafficClass traffic, boolean atCap, long nowNs) {
    silence.hear(replies, nowNs);
    int newest = report.newest().sequence();
    if (sent.countAt(newest) <= acknowledged) {
      return;
    }
    long tripNs = Math.max(0, nowNs - sent.timeNs(newest) - report.heldUs() * 1000L);
    roundTrip.add(tripNs, nowNs);
    measureQueue(report, tripNs, nowNs);
    acknowledged = sent.countAt(newest);
    Round round = rounds.add(report, nowNs);
    if (round != null) {
      controller.update(round, traffic, heldBack, atCap);
      heldBack = false;
    }
    if (!controller.holdsRate() || queueNs > targetNs(traffic)) {
      predictQueue(newest);
    }
    keepLeastDelayKnown(traffic, nowNs);
  }

  private void measureQueue(Arrivals report, long tripNs, long nowNs) {
    delays.add(report, tripNs, tripNs - roundTrip.leastNs(), nowNs);
    for (Arrival arrival : report.latest()) {
      if (sent.countAt(arrival.sequence()) > acknowledged) {
        rounds.sample(delays.of(arrival));
      }
    }
    queueNs = (long) (delays.of(report.newest()) * 1e9);
  }

  private void predictQueue(int newest) {
    double nsPerByte = 1e9 / capacity();
    servedNs = sent.timeNs(newest) + (controller.ignoresQueue() ? 0 : queueNs);
    for (int sequence = newest; sequence != sent.next(); sequence++) {
      servedNs =
          Math.max(servedNs, sent.timeNs(sequence)) + (long) (sent.sizeOf(sequence) * nsPerByte);
    }
  }

  /** Flows in one queue have last seen it empty at the same moment, and so drain it together. */
  private void keepLeastDelayKnown(TrafficClass traffic, long nowNs) {
    if (controller.isCompeting()) {
      delays.prolong(nowNs);
    } else if (queueNs < targetNs(traffic) / 4) {
      emptyNs = nowNs;
    } else if (nowNs - emptyNs > DRAIN_INTERVAL_NS) {
      emptyNs = nowNs;
      drainUntilNs = servedNs + targetNs(TrafficClass.BULK);
    }
  }

  private long targetNs(TrafficClass traffic) {
    return (long) (controller.target(traffic) * 1e9);
  }
}
