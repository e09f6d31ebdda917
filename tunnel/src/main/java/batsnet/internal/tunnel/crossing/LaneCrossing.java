package batsnet.internal.tunnel.crossing;

import batsnet.internal.code.Subspace;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LiveBatch;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.tunnel.repair.LaneReceiver;
import batsnet.internal.tunnel.repair.LaneSender;
import batsnet.internal.tunnel.repair.RelayPlan;
import batsnet.internal.tunnel.repair.ReportTiming;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Role;
import org.jspecify.annotations.Nullable;

/** A lane at a relay, which takes it from the node before and sends it on to the next. */
final class LaneCrossing implements LaneReceiver.Downstream {
  /** The share of the deadline that a row may wait at one relay. */
  private static final double ALLOWED_WAIT = 0.1;

  /**
   * The credit is enough for this many round trips, which leaves room for repairs and for the rate
   * to grow.
   */
  private static final double ROUND_TRIPS = 1.5;

  final Lane lane;
  final LaneReceiver receiver;
  final LaneSender sender;

  final LaneLink link;
  private Onward onward;
  private long heardNs;

  LaneCrossing(Lane lane, LaneLink link, RelayPlan plan, NodeContext context) {
    this.lane = lane;
    this.link = link;
    this.receiver = new LaneReceiver(lane, Role.RELAY, this, context);
    this.sender = new LaneSender(lane, Role.RELAY, link, plan, context);

    this.onward = new Onward(0, link.place().get().hop(), 0);
  }

  /** Takes a packet from the node before, and returns null or why it was dropped. */
  @Nullable DropReason take(Inbound in, long nowNs) {
    heardNs = nowNs;
    return receiver.take(in, nowNs);
  }

  /** When the last packet came from the node before. */
  long heardNs() {
    return heardNs;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    long wakeNs = sender.advance(nowNs);
    int room = room(nowNs);
    int reach = Math.max(link.place().get().hop(), sender.reach());
    if (onward.room() != room || onward.reach() != reach) {
      onward = Onward.withRoom(room, reach);
      receiver.reportSoon(nowNs);
    }
    return Math.min(wakeNs, receiver.advance(nowNs));
  }

  /**
   * The lane's credit: how many more rows an overloaded relay can take, and still pass on in good
   * time. The node before it sends no more, so the excess is shed where the datagrams enter.
   */
  private int room(long nowNs) {
    if (!sender.hops().first().isOverloaded()) {
      return Onward.ANY_ROOM;
    }
    // The relay keeps sending for one round trip to the node before, so credit covers that too.
    double roundTripNs = 2 * lane.clock.transitNs() + ReportTiming.fastIntervalNs(lane.shape);
    double windowNs = ALLOWED_WAIT * lane.shape.deadlineNs() + ROUND_TRIPS * roundTripNs;
    double rows = Math.ceil(windowNs / sender.rowNs(nowNs)) - sender.backlog();
    return (int) Math.max(0, Math.min(Onward.ANY_ROOM, rows));
  }

  @Override
  public void gained(LiveBatch batch, int pivot, long decoded, long nowNs) {
    sender.gained(batch, pivot, decoded, nowNs);
  }

  @Override
  public Onward onward() {
    return onward;
  }

  @Override
  public boolean standsBy() {
    return sender.hops().served().isEmpty();
  }

  @Override
  public void addHeldOnward(LiveBatch batch, Subspace held) {
    sender.addHeldOnward(batch, held);
  }
}
