package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;

/** One node that reports to this one: what it has acknowledged, and the rate toward it. */
final class NextHopPath {
  // An epoch lasts this long if it has this many packets and the queue is ours, and otherwise up to
  // the longest.
  private static final long EPOCH_NS = 4_000_000_000L;
  private static final int EPOCH_PACKETS = 1000;

  private static final long LONGEST_EPOCH_NS = 30_000_000_000L;
  private static final long CLOCK_STEP_NS = 500_000;
  private static final int DRAIN_PACKETS = 8;

  final long id;

  private final QueueDelay queueDelay = new QueueDelay();
  private final RoundMeter rounds = new RoundMeter();
  private final LiveFloor liveFloor = new LiveFloor();
  private final ReportThinning thinning = new ReportThinning();
  private final RateController controller;

  private boolean standby;
  private long queueNs;
  private long heardNs;
  private long sentWhenHeard;
  private long acknowledged;
  private long roundTripNs = Long.MAX_VALUE;
  private long earlierRoundTripNs = Long.MAX_VALUE;
  private double reportPackets;
  private long epochNs;
  private long epochPackets;
  private long drainUntilNs;
  private long spacingRequestedAt;

  NextHopPath(long id, RateController controller, long nowNs) {
    this.id = id;
    this.controller = controller;
    this.epochNs = nowNs;
  }

  /** Takes a report whose packets are in the log. */
  void hear(
      Arrivals arrivals,
      SentLog sent,
      double cap,
      double toleratedQueue,
      long pausedAt,
      long nowNs) {
    heardNs = nowNs;
    sentWhenHeard = sent.count();
    int newest = arrivals.newest().sequence();
    long fresh = sent.countAt(newest) - acknowledged;
    if (fresh <= 0) {
      return;
    }
    reportPackets += acknowledged == 0 ? 0 : (Math.min(fresh, 1024) - reportPackets) / 8;
    acknowledged += fresh;
    long tripNs = nowNs - sent.timeNs(newest) - arrivals.heldUs() * 1000L;
    roundTripNs = Math.min(roundTripNs, Math.max(0, tripNs));
    queueDelay.add(arrivals.latest(), sent);
    double delay = queueDelay.of(arrivals.newest(), sent);
    if (delay * 1e9 > tripNs + CLOCK_STEP_NS) {
      // One way cannot take longer than both, so a clock has jumped, as when a process is frozen.
      queueDelay.shorten(delay - Math.max(0, tripNs - roundTripNs()) / 1e9);
    }
    queueNs = (long) (queueDelay.of(arrivals.newest(), sent) * 1e9);
    long reportQueueNs = tripNs - roundTripNs() - queueNs;
    thinning.observe(arrivals, reportQueueNs, acknowledged, sent.count(), nowNs);
    Round round = rounds.add(arrivals, queueDelay, sent, pausedAt, nowNs);
    if (round != null) {
      controller.update(round, cap, sent.count());
      liveFloor.observe(round, toleratedQueue);
    }
    boolean canDrain = acknowledged - epochPackets > EPOCH_PACKETS && !controller.isContested();
    if (nowNs - epochNs > (canDrain ? EPOCH_NS : LONGEST_EPOCH_NS)) {
      startEpoch(sent.sizeOf(newest), cap, nowNs);
    }
  }

  /** Notes that the node has stopped for lack of answers, which says nothing of the rate. */
  void interrupt() {
    controller.noteHeldBack();
    if (!controller.isStarting()) {
      rounds.restart();
    }
  }

  /** Whether it needs nothing from the node, and so sets no rate while another does. */
  boolean isStandby() {
    return standby;
  }

  void setStandby(boolean standby) {
    this.standby = standby;
  }

  /** The {@link ReportThinning#factor}. */
  int thinning() {
    return thinning.factor();
  }

  /**
   * Whether a request for another spacing may go now. A report that was written before the last
   * request could have come is no reason to repeat that.
   */
  boolean mayRequestSpacing(long sent) {
    boolean may = acknowledged > spacingRequestedAt;
    spacingRequestedAt = may ? sent : spacingRequestedAt;
    return may;
  }

  RateController controller() {
    return controller;
  }

  /** In bytes per second. */
  double rate(long nowNs) {
    return nowNs < drainUntilNs ? controller.rate() / 2 : controller.rate();
  }

  /** The same for a live flow. */
  double liveRate(long nowNs) {
    return Math.max(rate(nowNs), liveFloor.rate());
  }

  PathState state() {
    double bottleneck = controller.pairRate() > 0 ? controller.pairRate() : liveFloor.servedRate();
    return new PathState(queueNs, liveFloor.servedRate(), bottleneck);
  }

  /** How many packets the node had sent with the newest that has arrived. */
  long acknowledged() {
    return acknowledged;
  }

  /** The round trip with empty queues. */
  long roundTripNs() {
    return Math.min(roundTripNs, earlierRoundTripNs);
  }

  /** The mean number of packets from one report that arrives to the next. */
  double reportPackets() {
    return reportPackets;
  }

  long heardNs() {
    return heardNs;
  }

  /** How many packets the node had sent when this hop last reported. */
  long sentWhenHeard() {
    return sentWhenHeard;
  }

  /** The least delay must be measured anew in each epoch, so the node lets its queue run empty. */
  private void startEpoch(int packetBytes, double cap, long nowNs) {
    queueDelay.startEpoch();
    earlierRoundTripNs = roundTripNs;
    epochNs = nowNs;
    epochPackets = acknowledged;
    roundTripNs = Long.MAX_VALUE;
    if (controller.rate() < cap) {
      double drain = 3 * controller.target() + DRAIN_PACKETS * packetBytes / controller.rate();
      drainUntilNs = nowNs + (long) (drain * 1e9);
    }
  }
}
