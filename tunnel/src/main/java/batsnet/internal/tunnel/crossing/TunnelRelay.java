package batsnet.internal.tunnel.crossing;

import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.tunnel.repair.RelayPlan;
import batsnet.internal.tunnel.repair.Urgency;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a relay keeps of one tunnel: the outward lane, and the way back of each sink. */
public final class TunnelRelay {
  /**
   * A restarted sink has a new way back, so a new one displaces those that have been silent this
   * long. One whose sink was only idle begins anew, and must find its rate again.
   */
  private static final long FORGOTTEN_NS = 30_000_000_000L;

  private final NodeContext context;
  private final BatchMemory memory;
  private final Leg leg;
  private final LaneCrossing outward;
  private final BoundedTable<LaneCrossing> waysBack =
      new BoundedTable<>(Limits.MAX_SINKS, any -> true, this::close);

  /** All lanes. Of those with equal claims, the one that is first here sends first. */
  private final List<LaneCrossing> lanes = new ArrayList<>();

  private LaneCrossing chosen;
  private Urgency urgency = Urgency.NONE;

  /** Starts from any packet of the outward lane, which the caller then hands to {@link #take}. */
  public TunnelRelay(
      Packet first, Leg leg, RelayPlan plan, BatchMemory memory, NodeContext context) {
    this.context = context;
    this.memory = memory;
    this.leg = leg;
    Lane lane =
        new Lane(LaneName.outward(first.transfer()), TunnelShape.of(first.tunnelData()), memory);
    outward = new LaneCrossing(lane, LaneLink.outward(leg), plan, context);
    lanes.add(outward);
    chosen = outward;
  }

  /** Takes a packet of this tunnel from the proper side, and returns null or why it was dropped. */
  public @Nullable DropReason take(Inbound in) {
    long nowNs = context.elapsedNs();
    PacketType type = in.packet().type();
    if (type.isHopReport() || type.isWayBackReport()) {
      for (LaneCrossing lane : lanes) {
        if ((lane == outward) == type.isHopReport()) {
          lane.sender.takeReport(in, nowNs);
        }
      }
      return null;
    }
    if (!type.isTunnelData() && !type.isSpacing()) {
      return DropReason.INCONSISTENT;
    }
    LaneCrossing lane = type.towardSink() ? outward : wayBackOf(in.packet());
    return lane == null ? DropReason.OVER_LIMIT : lane.take(in, nowNs);
  }

  /** Whether a packet comes from the nearest of the hops before this relay. */
  public boolean isFromPreviousHop(Inbound in) {
    return outward.receiver.isNearest(in);
  }

  /** Does what has fallen due, and returns the node's time at which to call again. */
  public long advance() {
    long wakeNs = Long.MAX_VALUE;
    for (LaneCrossing lane : lanes) {
      wakeNs = Math.min(wakeNs, lane.advance(context.elapsedNs()));
    }
    return context.toNodeNs(wakeNs);
  }

  /** Chooses the next packet that may go, and returns its claim. */
  public Urgency choose() {
    return chooseAmong(true);
  }

  /** Chooses the next report or packet toward the source that may go, and returns its claim. */
  public Urgency chooseReply() {
    return chooseAmong(false);
  }

  private Urgency chooseAmong(boolean outwardData) {
    urgency = Urgency.NONE;
    for (LaneCrossing lane : lanes) {
      if (lane == outward && !outwardData && !lane.receiver.isReportDue()) {
        continue;
      }
      Urgency claim =
          lane.receiver.isReportDue() ? Urgency.REPORT : lane.sender.claim(context.elapsedNs());
      if (claim.exceeds(urgency)) {
        chosen = lane;
        urgency = claim;
      }
    }
    return urgency;
  }

  /** Writes the packet that {@link #choose} has just found. */
  public void send(Outbound out) {
    if (urgency == Urgency.REPORT) {
      chosen.receiver.pollReport(out);
    } else {
      chosen.sender.send(out, context.elapsedNs());
      lanes.remove(chosen);
      lanes.add(chosen);
    }
  }

  /** The share of the deadline that the outward lane spends in queues after this relay. */
  public double crowding() {
    return outward.sender.hops().first().crowding();
  }

  /** Whether the outward lane offers more than the link after this relay carries. */
  public boolean isOverloaded() {
    return outward.sender.hops().first().isOverloaded();
  }

  public long deadlineNs() {
    return outward.lane.shape.deadlineNs();
  }

  public boolean reachesSink() {
    return outward.onward().reach() == Hop.SINK;
  }

  /** Whether any next hop has lately reported on the outward lane. */
  public boolean hearsReports() {
    return outward.onward().reach() > leg.hop();
  }

  /** How many cells the outward lane has brought. */
  public long cells() {
    return outward.lane.gains();
  }

  /** An estimate of the outward lane's bytes that have reached the first next hop. */
  public long deliveredBytes() {
    return outward.sender.deliveredBytes();
  }

  public void close() {
    outward.lane.close();
    waysBack.removeIf(any -> true);
  }

  private void close(LaneCrossing wayBack) {
    lanes.remove(wayBack);
    wayBack.lane.close();
    wayBack.link.close(context);
  }

  private @Nullable LaneCrossing wayBackOf(Packet packet) {
    long sink = packet.tunnelData().sink();
    LaneCrossing way = waysBack.hear(sink, context.nowNs());
    if (way == null) {
      waysBack.removeIf(old -> context.elapsedNs() - old.heardNs() > FORGOTTEN_NS);
    }
    if (way == null
        && outward.receiver.hasPreviousHop()
        && waysBack.makeRoomFor(sink, context.nowNs())) {
      Lane lane = new Lane(new LaneName(packet.transfer(), sink), outward.lane.shape, memory);
      LaneLink link = LaneLink.wayBack(context, lane.name, outward.receiver::previousAddress);
      way = new LaneCrossing(lane, link, RelayPlan.NONE, context);
      waysBack.add(sink, way, context.nowNs());
      lanes.add(way);
    }
    return way;
  }
}
