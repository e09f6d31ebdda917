package batsnet.internal.tunnel.end;

import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.tunnel.repair.LaneSender;
import batsnet.internal.tunnel.repair.RelayPlan;
import batsnet.internal.wire.CellCipher;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Role;

/** What all the lanes at one end share, and how that end makes them. */
record EndServices(Role role, NodeContext context, EndpointKey key, BatchMemory memory) {
  /** {@code label} starts the lane's lines in the log. */
  LaneStart start(LaneName name, TunnelShape shape, LaneLink link, Introduction own, String label) {
    Lane lane = new Lane(name, shape, memory);
    return new LaneStart(
        lane,
        new LaneSender(lane, role, link, RelayPlan.NONE, context),
        new Inlet(lane, label, cipher(name), own));
  }

  /** {@code answers} is this end's own lane, by which it challenges the far end and answers it. */
  LaneEnd end(LaneName name, TunnelShape shape, Inlet answers, Outlet.Listener listener) {
    Lane lane = new Lane(name, shape, memory);
    Outlet outlet = new Outlet(lane, cipher(name), context.secrets(), answers, listener);
    return new LaneEnd(lane, role, outlet, context);
  }

  private CellCipher cipher(LaneName name) {
    return new CellCipher(key, name.tunnel(), name.sink());
  }
}
