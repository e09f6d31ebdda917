package batsnet.internal.tunnel;

import batsnet.internal.code.Subspace;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Role;
import org.jspecify.annotations.Nullable;

/** A lane at a relay, which takes it from the node before and sends it on to the next. */
final class LaneCrossing implements LaneReceiver.Downstream {
  final Lane lane;
  final LaneReceiver receiver;
  final LaneSender sender;

  private final int hop;
  private final Headroom headroom;
  private Onward onward;
  private long heardNs;

  LaneCrossing(Lane lane, int hop, Transmitter transmitter, RelayPlan plan, NodeContext context) {
    this.lane = lane;
    this.hop = hop;
    this.receiver = new LaneReceiver(lane, Role.RELAY, this, context);
    this.sender = new LaneSender(lane, Role.RELAY, transmitter, plan, context.random());
    this.headroom = new Headroom(lane.shape);
    this.onward = new Onward(0, hop, 0);
  }

  /** Takes a packet from the node before, and returns null or why it was dropped. */
  @Nullable DropReason take(Inbound in, long nowNs) {
    heardNs = nowNs;
    return receiver.take(in, nowNs);
  }

  /** When the last such packet came. */
  long heardNs() {
    return heardNs;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    long wakeNs = sender.advance(nowNs);
    LaneNextHop next = sender.hops().mostQueued(nowNs);
    long queuedNs = lane.clock.standingQueueNs() + next.queueNs();
    var path = new Headroom.Path(lane.clock.transitNs(), queuedNs, next.packetNs());
    int room = headroom.rows(sender.backlog(), path, nowNs);
    int reach = Math.max(hop, sender.hops().reach());
    if (onward.room() != room || onward.reach() != reach) {
      onward = Onward.withRoom(room, reach);
      receiver.reportSoon(nowNs);
    }
    return Math.min(wakeNs, receiver.advance(nowNs));
  }

  /** Writes the packet that the sender has just chosen. */
  void send(Outbound out, long nowNs) {
    int backlog = sender.backlog();
    sender.send(out, nowNs);
    if (sender.backlog() < backlog) {
      headroom.passedOn(sender.backlog(), nowNs);
    }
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
