package batsnet.internal.transport;

import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A node with all that stands between it and the socket: the gate on the way in, numbering and
 * signing on the way out. A driver sets the time, delivers what has arrived, calls {@link
 * #advance}, and polls for as long as the line is free.
 */
public final class Endpoint<N extends Node> {
  private final Inbound in = new Inbound();
  private final Outbound out = new Outbound();
  private final NodeContext context;
  private final N node;
  private final Authenticator authenticator;
  private final PacketFilter filter;

  /** Replies are numbered apart, or the next hop would take them for lost packets. */
  private final Numbering replies;

  public Endpoint(NodeContext context, HopKey key, N node) {
    this.context = context;
    this.node = node;
    this.authenticator = new Authenticator(key);
    this.filter = new PacketFilter(authenticator, context, node.role());
    this.replies = new Numbering(context.secrets());
  }

  public N node() {
    return node;
  }

  public NodeContext context() {
    return context;
  }

  /** Takes a reading of the driver's clock, whose origin does not matter. */
  public void setTime(long driverNs) {
    context.setTime(driverNs);
  }

  /** Where the driver puts a datagram before it calls {@link #receive}. */
  public Packet inbox() {
    return in.packet();
  }

  public void receive(InetSocketAddress from, int wireBytes) {
    DropReason refusal = filter.inspect(in, from, wireBytes);
    if (refusal == null) {
      node.receive(in);
    } else {
      context.drops().count(refusal, from);
    }
  }

  /** Notes packets that reached this machine but found the socket's buffer full. */
  public void socketOverflowed(long packets) {
    filter.excuse(packets);
    context.drops().count(DropReason.SOCKET_OVERFLOW, packets, "on arrival");
  }

  /** Runs the node's timers, and returns how long the driver may sleep. */
  public long advance() {
    long wakeNs = Math.min(node.advance(), context.nowNs() + NodeContext.LONGEST_STEP_NS / 2);
    return Math.max(0, wakeNs - context.nowNs());
  }

  /** The next packet, numbered and signed, or null. It is valid until the next call. */
  public @Nullable Outbound poll() {
    out.replyTo(null);
    if (!node.poll(out)) {
      return null;
    }
    (out.replyAddress() == null ? context.forward() : replies).stamp(out.packet());
    authenticator.sign(out.packet());
    return out;
  }
}
