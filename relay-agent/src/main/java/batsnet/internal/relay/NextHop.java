package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkMeter;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Version1Report;
import batsnet.relay.RelaySettings;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One later node that the relay serves with a flow, and the two links that lead to it. */
final class NextHop {
  /** A relay that believed its link dead would fall silent, and never learn better. */
  private static final double MAX_LOSS_RD = 0.95;

  /** Which of each batch's deficits is this node's. */
  final int slot;

  private final LinkMeter fromRelay;
  private final OverhearingMeter overhearing;
  private final LinkBelief rd;
  private final LinkBelief sd;

  /** Null while the node is only presumed to be there. */
  private @Nullable Long id;

  private int hop = Hop.SINK;
  private boolean standby;
  private int spacing = 1;
  private int reportNumber;
  private long heardNs;
  private int missedTurns;

  // The estimates as of the last report, since every packet asks for them.
  private double lossRd;
  private double lossSd;

  NextHop(int slot, int batchSize, PerLink priorLoss) {
    this.slot = slot;
    this.fromRelay = new LinkMeter(priorLoss.rd());
    this.overhearing = new OverhearingMeter(batchSize, priorLoss.sd());
    this.rd = new LinkBelief(fromRelay.estimator());
    this.sd = new LinkBelief(overhearing.estimator());
    keepEstimates();
  }

  /** The link from the relay, or the one that passes it by. */
  LinkBelief link(Link link) {
    return link == Link.RD ? rd : sd;
  }

  /** The loss to reckon with on one of those two: pinned, or else the latest estimate. */
  double loss(Link link, RelaySettings settings) {
    return usable(link, link == Link.RD ? lossRd : lossSd, settings);
  }

  static double usable(Link link, double estimate, RelaySettings settings) {
    OptionalDouble pinned = settings.pinnedLoss(link);
    return pinned.orElse(link == Link.RD ? Math.min(MAX_LOSS_RD, estimate) : estimate);
  }

  boolean isPresumed() {
    return id == null;
  }

  boolean is(long sender) {
    return id != null && id == sender;
  }

  int hop() {
    return hop;
  }

  /** Whether it has said that it needs nothing from this relay. */
  boolean isStandby() {
    return standby;
  }

  int spacing() {
    return spacing;
  }

  /** Notes that a report has come from this node. */
  void hear(Packet report, long nowNs) {
    if (id == null || id != report.sender()) {
      id = report.sender();
    }
    hop = report.hop();
    heardNs = nowNs;
    missedTurns = 0;
  }

  /** Notes that a report has come from another, and returns how many have since this one's last. */
  int missTurn() {
    return ++missedTurns;
  }

  long heardNs() {
    return heardNs;
  }

  /**
   * Reads the links' counts from the report that has just been {@linkplain #hear heard}.
   *
   * @param previousHopPackets how many packets the hop before the relay has sent so far
   */
  void measure(HopReport report, CongestionControl congestion, long previousHopPackets) {
    standby = report.standby();
    spacing = Math.max(1, report.spacing());
    Arrivals arrivals = report.arrivals();
    if (id != null && congestion.suspectsOverflow(id)) {
      fromRelay.skipTo(arrivals.sender(), arrivals.counts());
    } else {
      fromRelay.read(arrivals.sender(), arrivals.counts());
    }
    long coveredNs = congestion.sentNs(arrivals.newest().sequence());
    overhearing.readCounts(report.overheard(), previousHopPackets, coveredNs, heardNs);
    keepEstimates();
  }

  /**
   * The same from a sink of release 0.1.0; {@code relay} is the number that the relay sends under.
   */
  void measure(Version1Report report, long relay) {
    if (report.relay() == relay) {
      fromRelay.read(relay, report.relayCounts());
    }
    overhearing.readMaps(report);
    keepEstimates();
  }

  /** Tells whether a report's entries, with those before, give every change to every batch. */
  boolean follows(BatchEntries entries) {
    boolean complete = entries.listsChangesSince(reportNumber);
    reportNumber = entries.number();
    return complete;
  }

  private void keepEstimates() {
    lossRd = rd.measuredLoss();
    lossSd = sd.measuredLoss();
  }
}
