package batsnet.internal.tunnel.end;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.lane.CodedCell;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LiveBatch;
import batsnet.internal.tunnel.repair.LaneReceiver;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Role;
import org.jspecify.annotations.Nullable;

/** A lane at its last node: each cell goes to the {@link Outlet} as soon as it is decoded. */
final class LaneEnd implements LaneReceiver.Downstream {
  final Outlet outlet;
  final LaneReceiver receiver;

  private final Lane lane;
  private final Onward onward;
  private final CodedCell cell;
  private boolean forged;

  LaneEnd(Lane lane, Role role, Outlet outlet, NodeContext context) {
    this.lane = lane;
    this.outlet = outlet;
    this.receiver = new LaneReceiver(lane, role, this, context);
    this.onward = Onward.withRoom(Onward.ANY_ROOM, role.usualHop());
    this.cell = new CodedCell(lane.shape.capacity());
  }

  /** Returns null, or what was wrong with the packet. */
  @Nullable DropReason take(Inbound in, long nowNs) {
    forged = false;
    DropReason refusal = receiver.take(in, nowNs);
    return forged ? DropReason.WRONG_KEY : refusal;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    lane.expire(nowNs);
    return Math.min(receiver.advance(nowNs), outlet.advance(nowNs));
  }

  void close() {
    lane.close();
  }

  @Override
  public Onward onward() {
    return onward;
  }

  @Override
  public void gained(LiveBatch batch, int pivot, long decoded, long nowNs) {
    for (long left = decoded; left != 0; left &= left - 1) {
      int row = Long.numberOfTrailingZeros(left);
      batch.cells.read(row, cell);
      forged |= !outlet.take(cell.copyPayload(), batch.isRepaired(row), nowNs);
    }
  }
}
