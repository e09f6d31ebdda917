package batsnet.internal.hop;

import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import java.util.ArrayList;
import java.util.List;

/** Whether one flow may send, given what its next hops say of the way ahead. */
public final class FlowControl {
  // What a next hop has said lapses after this long and this many packets.
  private static final long LAPSE_NS = 2_000_000_000;
  private static final int LAPSE_PACKETS = 16;

  /** A next hop that overhears more than this gains from packets that its relay has no time for. */
  private static final int MOST_OVERHEARD_PERCENT = 60;

  /** The same for a node with a line of its own, on which a packet costs nobody anything. */
  private static final int MOST_OVERHEARD_PERCENT_AT_CAP = 2;

  /** A relay that overhears this much can fill up while the relay before it has nothing to send. */
  private static final int FILLING_PERCENT = 15;

  private static final int MAX_NEXT_HOPS = 32;

  private record LatestReport(long reporter, Onward onward, long heardNs, long packetsSent) {}

  private final NodeContext context;
  private final CongestionControl congestion;
  private final List<LatestReport> latestReports = new ArrayList<>();
  private long sinkHeardNs = -LAPSE_NS;

  public FlowControl(NodeContext context) {
    this.context = context;
    this.congestion = context.congestion();
  }

  /** Takes a next hop's report. */
  public void hear(long reporter, HopReport report) {
    latestReports.removeIf(latest -> latest.reporter() == reporter || hasLapsed(latest));
    if (latestReports.size() < MAX_NEXT_HOPS && !report.standby()) {
      latestReports.add(
          new LatestReport(reporter, report.onward(), context.nowNs(), congestion.packetsSent()));
    }
    sinkHeardNs = report.onward().reach() == Hop.SINK ? context.nowNs() : sinkHeardNs;
  }

  /** Notes that a sink has answered, by whatever path. */
  public void hearSink(Packet answer) {
    sinkHeardNs = context.nowNs();
    congestion.hearAnswer(!answer.declaresHop(), context.nowNs());
  }

  /** Whether a packet of data may go now. If not, the node is woken when one may. */
  public boolean maySend() {
    int backlog = 0;
    for (int i = 0; i < latestReports.size(); i++) {
      LatestReport latest = latestReports.get(i);
      if (latest.onward().backlog() > backlog
          && !hasLapsed(latest)
          && isWorthWaitingFor(latest.onward())) {
        backlog = latest.onward().backlog();
      }
    }
    return congestion.maySend(backlog, context.nowNs());
  }

  /**
   * What a relay that serves another relay tells the node before it. What that next relay overhears
   * is not delivered but only queued there, so it is a reason to wait and not one to hurry. Word of
   * a full relay always goes on, since on a crowded channel this one would take long to fill up.
   */
  public Onward inChain(Onward own) {
    int backlog = own.backlog();
    int least = own.overheardPercent() >= FILLING_PERCENT ? 0 : CongestionControl.FULL_BACKLOG;
    for (int i = 0; i < latestReports.size(); i++) {
      LatestReport latest = latestReports.get(i);
      boolean deadEnd = latest.onward().reach() != Hop.SINK && sinkAnswers();
      if (latest.onward().backlog() >= least && !deadEnd && !hasLapsed(latest)) {
        backlog = Math.max(backlog, latest.onward().backlog());
      }
    }
    return new Onward(
        backlog, own.reach(), Math.min(MOST_OVERHEARD_PERCENT, own.overheardPercent()));
  }

  /** The furthest {@link Hop} that answers, or -1 if none does. */
  public int reach() {
    int reach = sinkAnswers() ? Hop.SINK : -1;
    for (LatestReport latest : latestReports) {
      reach = hasLapsed(latest) ? reach : Math.max(reach, latest.onward().reach());
    }
    return reach;
  }

  /** A relay that reaches no sink is waited for only if nothing else reaches one. */
  private boolean isWorthWaitingFor(Onward onward) {
    if (onward.reach() != Hop.SINK) {
      return !sinkAnswers();
    }
    int most = congestion.isAtCap() ? MOST_OVERHEARD_PERCENT_AT_CAP : MOST_OVERHEARD_PERCENT;
    return onward.overheardPercent() <= most;
  }

  private boolean sinkAnswers() {
    return context.nowNs() - sinkHeardNs < LAPSE_NS;
  }

  private boolean hasLapsed(LatestReport latest) {
    return context.nowNs() - latest.heardNs() > LAPSE_NS
        && congestion.packetsSent() - latest.packetsSent() > LAPSE_PACKETS;
  }
}
