package batsnet.internal.tunnel.repair;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a lane's packets go from this node, and what numbers and paces them. The outward lane
 * shares both with the node's other flows. A way back goes against them, and so has its own.
 *
 * @param address gives the address of the node before this one; null for the outward lane
 */
public record LaneLink(Transmitter transmitter, @Nullable Supplier<InetSocketAddress> address) {
  public static LaneLink outward(NodeContext context) {
    return new LaneLink(context.transmitter(), null);
  }

  /** The link by which the node at {@code hop} sends toward the source. */
  public static LaneLink wayBack(
      NodeContext context, int hop, Supplier<InetSocketAddress> address) {
    return new LaneLink(context.newTransmitter(hop), address);
  }

  /** Takes a report, and tells whether it is the newest one about this link's packets. */
  boolean hear(Inbound report, long nowNs) {
    // The endpoint has already given a report on the outward lane to the node's transmitter.
    return address == null ? report.reporter() != null : report.reportsOn(transmitter, nowNs);
  }

  /** Finishes a packet that has been written. */
  void send(Outbound out) {
    out.sendBy(transmitter, address == null ? null : address.get());
  }
}
