package batsnet.internal.tunnel.repair;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.wire.Place;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a lane's packets go from this node, and what numbers and paces them. The outward lane goes
 * along the node's leg. A way back goes against that, and so has another transmitter, which it
 * shares with the other streams from its sink to its source.
 *
 * @param place gives the node's place in the tunnel, which changes with its route
 * @param address gives the address of the node before this one; null for the outward lane
 */
public record LaneLink(
    Transmitter transmitter, Supplier<Place> place, @Nullable Supplier<InetSocketAddress> address) {
  public static LaneLink outward(Leg leg) {
    return new LaneLink(leg.transmitter(), leg::place, null);
  }

  /** The link by which a node sends a lane toward the source. It must be closed. */
  public static LaneLink wayBack(
      NodeContext context, LaneName lane, Supplier<InetSocketAddress> address) {
    Transmitter transmitter = context.legs().waysBack().acquire(lane.path());
    var link = new LaneLink(transmitter, () -> context.legs().of(lane.tunnel()).place(), address);
    link.followRoute();
    return link;
  }

  public void close(NodeContext context) {
    if (address != null) {
      context.legs().waysBack().release(transmitter);
    }
  }

  void followRoute() {
    if (address != null) {
      transmitter.declare(place.get());
    }
  }

  /** Takes a report, and tells whether it is the newest one about this link's packets. */
  boolean hear(Inbound report, long nowNs) {
    // The endpoint has already given a report on the outward lane to the leg's transmitter.
    return address == null ? report.reporter() != null : report.reportsOn(transmitter, nowNs);
  }

  /** Finishes a packet that has been written. */
  void send(Outbound out) {
    out.sendBy(transmitter, address == null ? null : address.get());
  }
}
