package batsnet.internal.relay;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Leg;
import batsnet.internal.wire.FlowCounts;
import java.net.InetSocketAddress;

/** A flow, and its standing in the fair queue. */
final class FlowEntry {
  final Flow flow;
  final Leg leg;
  final long id;
  final InetSocketAddress from;
  final long startNs;

  /** When the flow's last packet would have ended if all flows had equal shares, in bytes. */
  long finishTag;

  FlowEntry(Flow flow, Inbound first, long startNs) {
    this.flow = flow;
    this.leg = first.leg();
    this.id = first.packet().transfer();
    this.from = first.address();
    this.startNs = startNs;
  }

  boolean isCurrent() {
    return flow.isActive() || flow.isLive();
  }

  FlowCounts counts() {
    return flow.deadline()
        .map(deadline -> FlowCounts.ofTunnel(id, "", deadline.toNanos(), 0))
        .orElseGet(() -> FlowCounts.ofTransfer(id, flow.isOver(), 0));
  }

  FlowSnapshot status() {
    RelayCounters counts = flow.counters();
    return new FlowSnapshot(
        id,
        from,
        flow.deadline(),
        flow.isActive(),
        counts.packetsReceived(),
        counts.packetsSent(),
        counts.deliveredBytes());
  }
}
