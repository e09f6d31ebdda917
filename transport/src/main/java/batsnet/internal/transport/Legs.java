package batsnet.internal.transport;

import batsnet.internal.wire.FlowId;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Place;
import org.jspecify.annotations.Nullable;

/**
 * A node's legs: one for each family of flows whose route names the node, and one for all other
 * flows.
 */
public final class Legs {
  /** Twice the flows of a relay, since a leg is kept until another needs its room. */
  private static final int MAX_ROUTED = 64;

  private final Leg own;
  private final BoundedTable<Leg> routed = new BoundedTable<>(MAX_ROUTED, any -> true, any -> {});
  private final SharedTransmitters waysBack;
  private final NodeContext context;

  Legs(NodeContext context) {
    this.context = context;
    this.waysBack = new SharedTransmitters(context::newTransmitter);
    this.own = new Leg(context.transmitter(), Place.byHand(Hop.SOURCE));
  }

  /**
   * The leg of the flows that have no route. A source has no other, and moves it along its route.
   */
  public Leg own() {
    return own;
  }

  /** Those of the packets that tunnels send toward their sources. */
  public SharedTransmitters waysBack() {
    return waysBack;
  }

  public Leg of(long transfer) {
    Leg leg = routed.hear(FlowId.family(transfer), context.nowNs());
    return leg != null ? leg : own;
  }

  /** A flow's own leg, which is made if it has none yet; null if there is no room for that. */
  public @Nullable Leg open(long transfer) {
    Leg leg = routed.hear(FlowId.family(transfer), context.nowNs());
    if (leg == null && routed.makeRoomFor(FlowId.family(transfer), context.nowNs())) {
      leg = new Leg(context.newTransmitter(), own.place());
      routed.add(FlowId.family(transfer), leg, context.nowNs());
    }
    return leg;
  }

  /** Notes that the node has nothing to send on any leg, and nothing that was refused. */
  void idle(long nowNs) {
    own.transmitter().idle(nowNs);
    for (int i = 0; i < routed.members().size(); i++) {
      routed.members().get(i).transmitter().idle(nowNs);
    }
  }
}
