package batsnet.internal.tunnel;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.congestion.PathState;
import batsnet.internal.link.LinkMeter;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import java.util.HashMap;
import java.util.Map;

/** What a lane's sender knows of one node that it serves. */
final class LaneNextHop {
  private static final long NEVER = Long.MAX_VALUE;
  private static final long ROUND_TRIP_WINDOW_NS = 8_000_000_000L;

  /** A shorter delay may be a busy host's doing. */
  private static final long MIN_QUEUE_NS = 2_000_000;

  private static final int FEWEST_ROUND_TRIPS = 6;

  // No link is trusted to lose nothing, or given up for dead.
  private static final double MIN_LOSS = 0.002;
  private static final double MAX_LOSS = 0.9;

  /** Below this, the next hop is taken to report at its calm pace. */
  private static final double CALM_LOSS = 0.004;

  /** The sender of its reports. */
  final long id;

  private final TunnelShape shape;
  private final RelayPlan plan;
  private final LinkMeter link = new LinkMeter(0.2);
  private final WindowedMin leastRoundTripNs = new WindowedMin(ROUND_TRIP_WINDOW_NS);
  private final Map<Integer, Subspace> held = new HashMap<>();
  private double roundTripNs;
  private double deviationNs;
  private PathState path = PathState.UNKNOWN;
  private long roundTrips;
  private boolean reported;
  private boolean last;
  private int reach;
  private int room = Onward.ANY_ROOM;
  private int spacing = 1;
  private boolean standby;
  private int newestReported;
  private long reportNs;

  /** When a report last named a new packet. */
  private long progressNs;

  /** When the path should have carried all that has been sent. */
  private long drainedNs;

  private long unansweredSinceNs = NEVER;
  private long sentNs;

  LaneNextHop(long id, TunnelShape shape, RelayPlan plan) {
    this.id = id;
    this.shape = shape;
    this.plan = plan;
    this.roundTripNs = shape.deadlineNs() / 10.0;
  }

  /** {@code unansweredSinceNs} is when the first packet after those that it covers was sent. */
  void take(HopReport report, int hop, long unansweredSinceNs, long nowNs) {
    link.read(report.arrivals().sender(), report.arrivals().counts());
    reported = true;
    last = hop == Hop.SOURCE || hop == Hop.SINK;
    reach = report.onward().reach();
    room = report.onward().room();
    spacing = Math.max(1, report.spacing());
    standby = report.standby();
    progressNs = report.arrivals().newest().sequence() != newestReported ? nowNs : progressNs;
    newestReported = report.arrivals().newest().sequence();
    reportNs = nowNs;
    this.unansweredSinceNs = unansweredSinceNs;
  }

  /** Smooths the round trip as TCP does (RFC 6298). */
  void observePath(long sampleNs, PathState path, long nowNs) {
    roundTripNs = leastRoundTripNs.isEmpty() ? sampleNs : roundTripNs;
    deviationNs += (Math.abs(sampleNs - roundTripNs) - deviationNs) / 4;
    roundTripNs += (sampleNs - roundTripNs) / 8;
    this.path = path;
    roundTrips++;
    leastRoundTripNs.add(sampleNs, nowNs);
  }

  void sent(int bytes, long nowNs) {
    long takesNs = (long) Math.min((double) briskNs(), 1e9 * bytes / path.bytesPerSecond());
    drainedNs = Math.min(nowNs + shape.toleratedQueueNs(), Math.max(drainedNs, nowNs) + takesNs);
    sentNs = nowNs;
    unansweredSinceNs = Math.min(unansweredSinceNs, nowNs);
  }

  /** What it last said it holds of a batch, together with the nodes after it. */
  Subspace held(int batch) {
    return held.computeIfAbsent(batch, any -> new Subspace(BATCH_SIZE));
  }

  void forget(int batch) {
    held.remove(batch);
  }

  boolean hasReported() {
    return reported;
  }

  boolean hasReportedOn(int sequence) {
    return reported && sequence - newestReported <= 0;
  }

  /** Whether its last report was written after something that was overheard at this time. */
  boolean hasReportedSince(long timeNs) {
    return reported && reportNs - timeNs > roundTripNs + 2 * deviationNs;
  }

  /** How long it has said nothing although packets went its way. */
  long silenceNs(long nowNs) {
    return unansweredSinceNs == NEVER ? 0 : nowNs - Math.max(unansweredSinceNs, reportNs);
  }

  /** Whether a report is overdue by so much that one is no longer to be expected. */
  boolean isSilent(long nowNs) {
    return !reported || silenceNs(nowNs) > shape.deadlineNs() + overdueNs();
  }

  /**
   * When to send a repair merely because no report comes. A receiver cannot miss the last packets
   * before a pause, and does not report on them until it hears another.
   */
  long probeDueNs(long nowNs) {
    if (unansweredSinceNs == NEVER || isSilent(nowNs)) {
      return NEVER;
    }
    return Math.max(unansweredSinceNs + overdueNs(), sentNs + briskNs());
  }

  /** How many times it could still report a loss and get a repair before some moment. */
  double roundsUntil(long dueNs, long nowNs) {
    if (isSilent(nowNs)) {
      return 0;
    }
    // A relay is left as much time for the rest of the way as this hop takes.
    double ownTimeNs = (dueNs - nowNs) / (last ? 1.0 : 2.0) - roundTripNs / 2;
    return Math.max(0, ownTimeNs / (leastRoundTripNs.value() + briskNs()));
  }

  /** Whether a fifth of the deadline would still be left after the rest of the way. */
  boolean hasTimeToSpare(long dueNs, long nowNs) {
    return dueNs - nowNs - restOfWayNs() > shape.deadlineNs() / 5;
  }

  /** The least that a packet takes from here to the lane's end, as far as this node can tell. */
  long restOfWayNs() {
    return (last ? 1 : 2) * transitNs();
  }

  /** Whether the last report shows a queue. */
  boolean isQueueing() {
    return path.queueNs() > Math.max(MIN_QUEUE_NS, shape.deadlineNs() / 16);
  }

  /** Half the least round trip; 0 at first, when nodes that have just started are slow. */
  long transitNs() {
    return roundTrips < FEWEST_ROUND_TRIPS ? 0 : leastRoundTripNs.value() / 2;
  }

  double loss() {
    return Math.max(MIN_LOSS, Math.min(MAX_LOSS, plan.loss(link.estimator().loss())));
  }

  /** Whether a run of losses has probably begun, in which any number of packets may vanish. */
  boolean isInBurst(long nowNs) {
    return link.estimator().bursty()
        && !isSilent(nowNs)
        && (!isQueueing() || nowNs - progressNs > briskNs())
        && nowNs - unansweredSinceNs > roundTripNs + deviationNs + briskNs();
  }

  /** The chance that it did not overhear a packet that this node received. */
  double bypassLoss() {
    return Math.max(MIN_LOSS, plan.bypassLoss(id));
  }

  /** Whether the path should by now have carried all that has been sent. */
  boolean hasDrained(long nowNs) {
    return nowNs >= drainedNs + path.queueNs();
  }

  /** A burst may end with any packet, so they follow closely, but without filling a queue. */
  boolean mayProbeBurst(long nowNs) {
    return nowNs >= drainedNs && nowNs - sentNs >= briskNs() / 8;
  }

  int reach() {
    return reach;
  }

  /** Whether it gets the lane from another node. */
  boolean isStandby() {
    return standby;
  }

  /**
   * When it will have room for a row that gets this sequence number. One row goes in any case when
   * a report is overdue, since that report may have been the one to free more.
   */
  long roomNs(int sequence) {
    boolean fits = room == Onward.ANY_ROOM || (sequence - newestReported - 1) * (1 - loss()) < room;
    return fits ? Long.MIN_VALUE : Math.max(reportNs, sentNs) + overdueNs();
  }

  private long briskNs() {
    return ReportTiming.briskNs(shape, spacing, link.estimator().bursty());
  }

  /** The second interval is for the report that repeats a lost one. */
  private long overdueNs() {
    long reportsNs = loss() < CALM_LOSS ? ReportTiming.calmNs(shape) : briskNs();
    return (long) (roundTripNs + 2 * deviationNs) + reportsNs + briskNs();
  }
}
