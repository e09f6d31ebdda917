package batsnet.internal.tunnel.repair;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.congestion.Neighbour;
import batsnet.internal.hop.NextHop;
import batsnet.internal.link.LinkMeter;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import java.util.HashMap;
import java.util.Map;

/** What a lane's sender knows of one node that it serves. */
public final class LaneNextHop extends NextHop {
  private static final long NEVER = Long.MAX_VALUE;

  /** Round trips count only after this many, since a process that has just started is slow. */
  private static final int FEWEST_ROUND_TRIPS = 6;

  /** A delay below this is not taken for a queue, since a busy host can cause it. */
  private static final long MIN_QUEUE_NS = 2_000_000;

  // Estimates of loss are bounded, so that no link counts as perfect or as dead.
  private static final double MIN_LOSS = 0.002;
  private static final double MAX_LOSS = 0.9;

  /**
   * The loss assumed during a burst. It is below 1, since the burst may end with any packet, or may
   * have taken only the reports.
   */
  private static final double BURST_LOSS = 0.8;

  /** Below this loss, the next hop is expected to report at the slow interval. */
  private static final double SLOW_REPORTS_LOSS = 0.004;

  /**
   * If a smaller share of reports is lost, as on Wi-Fi with its retries, an overdue report is taken
   * to be late and not lost.
   */
  private static final double LOSSY_REPORTS = 0.05;

  private final TunnelShape shape;
  private final RelayPlan plan;
  private final NodeContext context;
  private final LinkMeter link = new LinkMeter(0.2);
  private final Map<Integer, Subspace> held = new HashMap<>();
  private final Unreported unreported = new Unreported();
  private double packetBytes;
  private int thinning = 1;
  private double reportLoss = 0.2;
  private int reportNumber = -1;
  private long askedNs;
  private int newestReported;
  private long reportNs;

  /** When a report last named a new packet. */
  private long progressNs;

  private long sentNs;

  LaneNextHop(TunnelShape shape, RelayPlan plan, NodeContext context) {
    this.shape = shape;
    this.plan = plan;
    this.context = context;
  }

  void take(HopReport report, long nowNs) {
    link.read(report.arrivals().sender(), report.arrivals().counts());
    progressNs = report.arrivals().newest().sequence() != newestReported ? nowNs : progressNs;
    newestReported = report.arrivals().newest().sequence();
    reportNs = nowNs;
    unreported.removeUpTo(newestReported);
  }

  /** Takes a report's number, whose gaps show those that were lost. */
  void countReport(int number) {
    int step = reportNumber < 0 ? 1 : Math.min(16, (char) (number - reportNumber));
    reportLoss += (step - 1 - step * reportLoss) / 256;
    reportNumber = number;
  }

  void sent(int sequence, int bytes, boolean asksForReport, long nowNs) {
    packetBytes += (bytes - packetBytes) / 16;
    askedNs = asksForReport ? nowNs : askedNs;
    sentNs = nowNs;
    unreported.add(sequence, nowNs);
  }

  /** What the next hop last reported holding of a batch, together with the nodes after it. */
  Subspace held(int batch) {
    return held.computeIfAbsent(batch, any -> new Subspace(BATCH_SIZE));
  }

  void forget(int batch) {
    held.remove(batch);
  }

  boolean hasReportedOn(int sequence) {
    return !isPresumed() && sequence - newestReported <= 0;
  }

  /**
   * Whether the next hop wrote its last report after it could have overheard a packet that came
   * here at {@code timeNs}.
   */
  boolean hasReportedSince(long timeNs) {
    return !isPresumed() && reportNs - timeNs > roundTripNs() + 2 * deviationNs();
  }

  /** How long the next hop has sent no report although packets were sent to it. */
  long silenceNs(long nowNs) {
    return unreported.sinceNs() == NEVER ? 0 : nowNs - Math.max(unreported.sinceNs(), reportNs);
  }

  /** Whether a report is overdue by so much that one is no longer to be expected. */
  boolean isSilent(long nowNs) {
    return isPresumed() || silenceNs(nowNs) > shape.deadlineNs() + overdueNs();
  }

  /**
   * When to send a repair merely because no report comes. A receiver cannot miss the last packets
   * before a pause, and does not report on them until it hears another.
   */
  long probeDueNs(long nowNs) {
    if (unreported.sinceNs() == NEVER || isSilent(nowNs)) {
      return NEVER;
    }
    return Math.max(unreported.sinceNs() + overdueNs(), sentNs + fastIntervalNs());
  }

  /** How many more times the next hop could report a loss and get a repair before {@code dueNs}. */
  double roundsUntil(long dueNs, long nowNs) {
    if (isSilent(nowNs)) {
      return 0;
    }
    // A relay is left as much time for the rest of the way as this hop takes.
    double ownTimeNs = (dueNs - nowNs) / (isEnd() ? 1.0 : 2.0) - roundTripNs() / 2;
    return Math.max(0, ownTimeNs / (leastRoundTripNs() + fastIntervalNs()));
  }

  /** Whether a fifth of the deadline would still be left after the rest of the way. */
  boolean hasTimeToSpare(long dueNs, long nowNs) {
    return dueNs - nowNs - restOfWayNs() > shape.deadlineNs() / 5;
  }

  /** The least that a packet takes from here to the lane's end, as far as this node can tell. */
  long restOfWayNs() {
    return (isEnd() ? 1 : 2) * transitNs();
  }

  /** Whether the last report shows a queue. */
  boolean isQueueing() {
    return queueNs() > Math.max(MIN_QUEUE_NS, shape.deadlineNs() / 16);
  }

  /** How long the newest packet in the next hop's last report was queued. */
  long queueNs() {
    Neighbour neighbour = neighbour();
    return neighbour == null ? 0 : neighbour.queueNs();
  }

  /** Whether the lane offers more than the link to the next hop carries. */
  public boolean isOverloaded() {
    Neighbour neighbour = neighbour();
    return neighbour != null && neighbour.isOverloaded();
  }

  /** How long it takes to get one row across, with the repairs that it needs. */
  double rowNs() {
    Neighbour neighbour = neighbour();
    return neighbour == null ? 0 : 1e9 * packetBytes / neighbour.capacity() / (1 - loss());
  }

  /** Half the least round trip; 0 at first, when nodes that have just started are slow. */
  long transitNs() {
    Neighbour neighbour = neighbour();
    boolean known = neighbour != null && neighbour.roundTrip().samples() >= FEWEST_ROUND_TRIPS;
    return known ? leastRoundTripNs() / 2 : 0;
  }

  /**
   * The factor by which the next hop should lengthen its interval between reports. On a crowded
   * channel its radio can fill up with stale reports, which only this node can see.
   */
  int thinning() {
    double queuedNs = roundTripNs() - leastRoundTripNs() - queueNs();
    int queuedReports = (int) (queuedNs / ReportTiming.fastIntervalNs(shape));
    int wanted = Integer.highestOneBit(Math.max(1, queuedReports));
    // Each change costs a packet, so the factor falls only once a quarter of it would do.
    thinning = wanted > thinning || wanted * 4 <= thinning ? wanted : thinning;
    return thinning;
  }

  /** The share of the deadline that a packet and its report lately spend in queues. */
  public double crowding() {
    return shape.crowding((double) queueingNs());
  }

  /** How long a packet and its report lately spend in queues. */
  public long queueingNs() {
    return isPresumed() ? 0 : (long) (roundTripNs() - leastRoundTripNs());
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
        && (!isQueueing() || nowNs - progressNs > fastIntervalNs())
        && nowNs - unreported.sinceNs() > roundTripNs() + deviationNs() + fastIntervalNs();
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
            || (link.estimator().bursty() && nowNs - askedNs >= fastIntervalNs() * 2 / 3));
  }

  /** The chance that the next hop did not overhear a packet that this node received. */
  double bypassLoss() {
    return Math.max(MIN_LOSS, plan.bypassLoss(id()));
  }

  /** Whether the path should by now have carried all that has been sent. */
  boolean hasDrained(long nowNs) {
    Neighbour neighbour = neighbour();
    return neighbour == null || context.toNodeNs(nowNs) >= neighbour.servedNs();
  }

  /**
   * Whether another probe may go during a run of losses. The run may end at any moment, so probes
   * follow each other closely, but only once the path has drained.
   */
  boolean mayProbeBurst(long nowNs) {
    return hasDrained(nowNs) && nowNs - sentNs >= fastIntervalNs() / 8;
  }

  /**
   * When the next hop will have room for another row. One row goes in any case when a report is
   * overdue, since the lost report may have granted more room. A hop that is silent limits nothing.
   */
  long roomNs(long nowNs) {
    int room = onward().room();
    boolean fits =
        room == Onward.ANY_ROOM || unreported.count() * (1 - loss()) < room || isSilent(nowNs);
    return fits ? Long.MIN_VALUE : Math.max(reportNs, sentNs) + overdueNs();
  }

  private boolean isEnd() {
    return !isPresumed() && (hop() == Hop.SOURCE || hop() == Hop.SINK);
  }

  private double roundTripNs() {
    Neighbour neighbour = neighbour();
    return neighbour == null ? shape.deadlineNs() / 10.0 : neighbour.roundTrip().smoothedNs();
  }

  private double deviationNs() {
    Neighbour neighbour = neighbour();
    return neighbour == null ? 0 : neighbour.roundTrip().deviationNs();
  }

  private long leastRoundTripNs() {
    Neighbour neighbour = neighbour();
    return neighbour == null ? 0 : neighbour.roundTrip().leastNs();
  }

  private long fastIntervalNs() {
    boolean asksAlways = link.estimator().bursty() && losesReports();
    return ReportTiming.fastIntervalNs(shape, spacing()) / (asksAlways ? 2 : 1);
  }

  private boolean losesReports() {
    return reportLoss >= LOSSY_REPORTS;
  }

  /**
   * How long a report may take before it is overdue: a round trip, one interval between reports,
   * and a second interval in case the first report is lost.
   */
  private long overdueNs() {
    long reportsNs =
        loss() < SLOW_REPORTS_LOSS
            ? ReportTiming.slowIntervalNs(shape, spacing())
            : fastIntervalNs();
    return (long) (roundTripNs() + 2 * deviationNs()) + reportsNs + fastIntervalNs();
  }
}
