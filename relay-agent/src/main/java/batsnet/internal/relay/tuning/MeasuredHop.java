package batsnet.internal.relay.tuning;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.hop.NextHop;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkMeter;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Version1Report;
import batsnet.relay.RelaySettings;
import java.util.List;
import java.util.OptionalDouble;

/** One later node that the relay serves with a flow, and the two links that lead to it. */
public final class MeasuredHop extends NextHop {
  /**
   * Loss toward a next hop is capped at this, since a relay that took its link for dead would stop
   * sending, and so never measure it again.
   */
  private static final double MAX_LOSS_RD = 0.95;

  /** Which of each batch's deficits is this node's. */
  public final int slot;

  private final LinkMeter fromRelay;
  private final OverhearingMeter overhearing;
  private final LinkBelief rd;
  private final LinkBelief sd;

  private int reportNumber;
  private boolean welcomed;

  // The estimates as of the last report, since every packet asks for them.
  private double lossRd;
  private double lossSd;

  /** Makes a next hop that takes the first slot which {@code others} leave free. */
  public MeasuredHop(List<MeasuredHop> others, PerLink priorLoss) {
    int taken = others.stream().mapToInt(other -> 1 << other.slot).sum();
    this.slot = Integer.numberOfTrailingZeros(~taken);
    this.fromRelay = new LinkMeter(priorLoss.rd());
    this.overhearing = new OverhearingMeter(priorLoss.sd());
    this.rd = new LinkBelief(fromRelay.estimator());
    this.sd = new LinkBelief(overhearing.estimator());
    welcomed = others.isEmpty();
    keepEstimates();
  }

  /** The link to this node from the relay, or from the node before the relay. */
  public LinkBelief link(Link link) {
    return link == Link.RD ? rd : sd;
  }

  /** The loss to assume on a link to this node: the pinned value, or else the latest estimate. */
  public double loss(Link link, RelaySettings settings) {
    return usable(link, link == Link.RD ? lossRd : lossSd, settings);
  }

  public static double usable(Link link, double estimate, RelaySettings settings) {
    OptionalDouble pinned = settings.pinnedLoss(link);
    return pinned.orElse(link == Link.RD ? Math.min(MAX_LOSS_RD, estimate) : estimate);
  }

  /**
   * Reads the links' counts from a report.
   *
   * @param previousHopPackets how many packets the hop before the relay has sent so far
   */
  public void measure(
      HopReport report, Transmitter transmitter, long previousHopPackets, long nowNs) {
    Arrivals arrivals = report.arrivals();
    fromRelay.read(arrivals.sender(), arrivals.counts());
    long coveredNs = transmitter.sentNs(arrivals.newest().sequence());
    overhearing.readCounts(report.overheard(), previousHopPackets, coveredNs, nowNs);
    keepEstimates();
  }

  /** Tells whether the batches that the relay holds have yet to take this node in. */
  public boolean takeWelcome() {
    boolean due = !welcomed;
    welcomed = true;
    return due;
  }

  /**
   * Reads the links' counts from the report of a sink of release 0.1.0. {@code relay} is the number
   * that the relay sends under.
   */
  public void measure(Version1Report report, long relay) {
    if (report.relay() == relay) {
      fromRelay.read(relay, report.relayCounts());
    }
    overhearing.readMaps(report);
    keepEstimates();
  }

  /** Tells whether a report's entries, with those before, give every change to every batch. */
  public boolean follows(BatchEntries entries) {
    boolean complete = entries.listsChangesSince(reportNumber);
    reportNumber = entries.number();
    return complete;
  }

  private void keepEstimates() {
    lossRd = rd.measuredLoss();
    lossSd = sd.measuredLoss();
  }
}
