package batsnet.internal.transport;

import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.ReportSpacing;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A node with all that stands between it and the socket: the filter on the way in, and numbering,
 * signing and congestion control on the way out. A driver sets the time, delivers what has arrived
 * and calls {@link #advance}. Then it polls for as long as the line is free, tells what each packet
 * {@linkplain #sent cost}, and calls {@link #advance} again to learn how long it may sleep.
 */
public final class Endpoint<N extends Node> {
  private record SpacingRequest(InetSocketAddress address, long transfer, int factor) {}

  private final Inbound in = new Inbound();
  private final Outbound out = new Outbound();
  private final NodeContext context;
  private final N node;
  private final Authenticator authenticator;
  private final PacketFilter filter;

  /** Replies are numbered apart, or the next hop would take them for lost packets. */
  private final Numbering replies;

  private @Nullable SpacingRequest spacingRequest;

  public Endpoint(NodeContext context, HopKey key, N node) {
    this.context = context;
    this.node = node;
    this.authenticator = new Authenticator(key);
    this.filter = new PacketFilter(authenticator, context, node.role());
    this.replies = new Numbering(context.secrets());
    replies.declareHop(node.hop());
    context.forward().declareHop(node.hop());
    context.congestion().setCap(node.bitsPerSecond());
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

  /**
   * Takes the datagram in the inbox, and tells whether it has passed the filter.
   *
   * @param to the address that the receiving socket is bound to
   */
  public boolean receive(InetSocketAddress from, InetAddress to, int wireBytes) {
    DropReason refusal = filter.inspect(in, from, to, wireBytes);
    boolean passed = refusal == null;
    if (passed && in.packet().type().isHopReport()) {
      refusal = takeReport();
    }
    if (refusal == null) {
      node.receive(in);
    } else {
      context.drops().count(refusal, from);
    }
    return passed;
  }

  /** Notes packets that reached this machine but found the socket's buffer full. */
  public void socketOverflowed(long packets) {
    filter.excuse(packets);
    context.drops().count(DropReason.SOCKET_OVERFLOW, packets, "on arrival");
  }

  /** Runs the node's timers, and returns how long the driver may sleep. */
  public long advance() {
    long wakeNs = Math.min(node.advance(), context.nowNs() + NodeContext.LONGEST_STEP_NS / 2);
    long allowedNs = context.congestion().wakeNs();
    wakeNs = allowedNs > context.nowNs() ? Math.min(wakeNs, allowedNs) : wakeNs;
    return context.allowSleep(Math.max(0, wakeNs - context.nowNs()));
  }

  /** The next packet, numbered and signed, or null. It is valid until the next call. */
  public @Nullable Outbound poll() {
    out.replyTo(null);
    context.congestion().beginPoll();
    if (spacingRequest != null) {
      new ReportSpacing(spacingRequest.factor())
          .write(out.packet(), node.role(), spacingRequest.transfer());
      out.replyTo(spacingRequest.address());
      spacingRequest = null;
    } else if (!node.poll(out)) {
      context.congestion().idle(context.nowNs());
      return null;
    }
    return sealed();
  }

  /** The same, but only a {@linkplain Node#pollReply reply}. */
  public @Nullable Outbound pollReply() {
    out.replyTo(null);
    return node.pollReply(out) ? sealed() : null;
  }

  /** Notes what the packet that was last polled has cost, all its copies and headers included. */
  public void sent(int wireBytes) {
    if (out.replyAddress() == null) {
      context.congestion().sent(out.packet().sequence(), wireBytes, context.nowNs());
    }
  }

  private Outbound sealed() {
    (out.replyAddress() == null ? context.forward() : out.numberingOr(replies)).stamp(out.packet());
    authenticator.sign(out.packet());
    return out;
  }

  /** A report about an earlier run of this node, or one that has been overtaken, is of no use. */
  private @Nullable DropReason takeReport() {
    HopReport report = in.report();
    CongestionControl congestion = context.congestion();
    if (report.arrivals().sender() != context.forward().sender()
        || !in.isNewest()
        || !congestion.hear(
            in.packet().sender(), report.arrivals(), report.standby(), context.nowNs())) {
      return DropReason.STALE;
    }
    boolean givesWindow = report.onward().room() != Onward.ANY_ROOM;
    int factor = congestion.spacingToRequest(in.packet().sender(), report.spacing(), givesWindow);
    if (factor > 0) {
      spacingRequest = new SpacingRequest(in.address(), in.packet().transfer(), factor);
    }
    return null;
  }
}
