package batsnet.internal.tunnel;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.congestion.PathState;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkMeter;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import java.util.HashMap;
import java.util.Map;

/** What a lane's sender knows of one node that it serves. */
final class LaneNextHop {
  private static final long NEVER = Long.MAX_VALUE;

  /** A shorter delay may be a busy host's doing. */
  private static final long MIN_QUEUE_NS = 2_000_000;

  /** A longer deadline could bear longer queues, but the others on the channel could not. */
  private static final long LONGEST_CROWDING_NS = 500_000_000;

  // No link is trusted to lose nothing, or given up for dead.
  private static final double MIN_LOSS = 0.002;
  private static final double MAX_LOSS = 0.9;

  /** Less than 1, since a burst may end with any packet, or may have taken only the reports. */
  private static final double BURST_LOSS = 0.8;

  /** Below this, the next hop is taken to report at its calm pace. */
  private static final double CALM_LOSS = 0.004;

  /**
   * Where fewer reports are lost, as on Wi-Fi with its retries, one that is overdue is only late.
   */
  private static final double LOSSY_REPORTS = 0.05;

  /** The sender of its reports. */
  final long id;

  final PathDelays delays;

  private final TunnelShape shape;
  private final RelayPlan plan;
  private final LinkMeter link = new LinkMeter(0.2);
  private final Map<Integer, Subspace> held = new HashMap<>();
  private PathState path = PathState.UNKNOWN;
  private double packetBytes;
  private double reportLoss = 0.2;
  private int reportNumber = -1;
  private long askedNs;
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
    this.delays = new PathDelays(shape.deadlineNs() / 10.0);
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

  void observePath(Arrivals arrivals, long tripNs, PathState path, long nowNs) {
    this.path = path;
    delays.take(arrivals, tripNs, path.queueNs(), nowNs);
  }

  /** Takes a report's number, whose gaps show those that were lost. */
  void countReport(int number) {
    int step = reportNumber < 0 ? 1 : Math.min(16, (char) (number - reportNumber));
    reportLoss += (step - 1 - step * reportLoss) / 256;
    reportNumber = number;
  }

  void sent(int bytes, boolean asksForReport, long nowNs) {
    packetBytes += (bytes - packetBytes) / 16;
    askedNs = asksForReport ? nowNs : askedNs;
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
    return reported && reportNs - timeNs > delays.roundTripNs() + 2 * delays.deviationNs();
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
    double ownTimeNs = (dueNs - nowNs) / (last ? 1.0 : 2.0) - delays.roundTripNs() / 2;
    return Math.max(0, ownTimeNs / (delays.leastRoundTripNs() + briskNs()));
  }

  /** Whether a fifth of the deadline would still be left after the rest of the way. */
  boolean hasTimeToSpare(long dueNs, long nowNs) {
    return dueNs - nowNs - restOfWayNs() > shape.deadlineNs() / 5;
  }

  /** The least that a packet takes from here to the lane's end, as far as this node can tell. */
  long restOfWayNs() {
    return (last ? 1 : 2) * delays.transitNs();
  }

  /** Whether the last report shows a queue. */
  boolean isQueueing() {
    return path.queueNs() > Math.max(MIN_QUEUE_NS, shape.deadlineNs() / 16);
  }

  /** How long the newest packet in its last report was queued. */
  long queueNs() {
    return path.queueNs();
  }

  /** How long a usual packet would take on the way to it if nobody else used that. */
  double packetNs() {
    return 1e9 * packetBytes / path.bottleneckBytesPerSecond();
  }

  /** The share of the deadline that a packet and its report lately spend in queues. */
  double crowding() {
    return delays.bothQueuesNs() / Math.min(LONGEST_CROWDING_NS, shape.deadlineNs());
  }

  double loss() {
    return Math.max(MIN_LOSS, Math.min(MAX_LOSS, plan.loss(link.estimator().loss())));
  }

  /** The chance that a packet is lost which no report has covered yet. */
  double unansweredLoss(long nowNs) {
    return isInBurst(nowNs) ? Math.max(BURST_LOSS, loss()) : loss();
  }

  /** Whether a run of losses has probably begun, in which any number of packets may vanish. */
  boolean isInBurst(long nowNs) {
    return link.estimator().bursty()
        && !isSilent(nowNs)
        && (!isQueueing() || nowNs - progressNs > briskNs())
        && nowNs - unansweredSinceNs > delays.roundTripNs() + delays.deviationNs() + briskNs();
  }

  /**
   * Whether a packet should ask for a report, since some may have been lost. Bursts take several in
   * a row, so on a link that has them, the sender asks for about twice as many at all times.
   */
  boolean needsAsking(long nowNs) {
    return losesReports()
        && !isSilent(nowNs)
        && (isInBurst(nowNs)
            || silenceNs(nowNs) > overdueNs()
            || (link.estimator().bursty() && nowNs - askedNs >= briskNs() * 2 / 3));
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
    boolean asksAlways = link.estimator().bursty() && losesReports();
    return ReportTiming.briskNs(shape, spacing) / (asksAlways ? 2 : 1);
  }

  private boolean losesReports() {
    return reportLoss >= LOSSY_REPORTS;
  }

  /** The second interval is for the report that repeats a lost one. */
  private long overdueNs() {
    long reportsNs = loss() < CALM_LOSS ? ReportTiming.calmNs(shape, spacing) : briskNs();
    return (long) (delays.roundTripNs() + 2 * delays.deviationNs()) + reportsNs + briskNs();
  }
}
