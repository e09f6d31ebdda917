package batsnet.internal.tunnel;

import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.congestion.PathState;
import batsnet.internal.link.Arrivals;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Numbering;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a lane's packets are addressed, numbered and paced. The outward lane shares all that with the
 * node's other flows, and the node's endpoint sees to it. A way back goes against them, so it has
 * numbers and a congestion control of its own. Times are the context's elapsed time.
 */
final class Transmitter {
  private final NodeContext context;
  private final Numbering numbering;
  private final CongestionControl congestion;

  /** Null for the outward lane. */
  private final @Nullable Supplier<InetSocketAddress> wayBack;

  private Transmitter(
      NodeContext context,
      Numbering numbering,
      CongestionControl congestion,
      @Nullable Supplier<InetSocketAddress> wayBack) {
    this.context = context;
    this.numbering = numbering;
    this.congestion = congestion;
    this.wayBack = wayBack;
  }

  static Transmitter outward(NodeContext context) {
    return new Transmitter(context, context.forward(), context.congestion(), null);
  }

  /** For the node at a hop; {@code to} gives the address of the node before it. */
  static Transmitter wayBack(NodeContext context, int hop, Supplier<InetSocketAddress> to) {
    Numbering numbering = new Numbering(context.secrets());
    numbering.declareHop(hop);
    return new Transmitter(context, numbering, new CongestionControl(), to);
  }

  int nextSequence() {
    return numbering.nextSequence();
  }

  /** Whether a packet may go now, if there is one. */
  boolean maySend(boolean hasPacket, TunnelShape shape) {
    if (wayBack != null) {
      congestion.beginPoll();
    }
    boolean may = hasPacket && congestion.maySendLive(shape.toleratedQueueNs(), context.nowNs());
    if (wayBack != null && !may) {
      congestion.idle(context.nowNs());
    }
    return may;
  }

  /** When a packet that was held back may go; never, if the endpoint keeps that time. */
  long wakeNs() {
    long waitNs = congestion.wakeNs() - context.nowNs();
    boolean waits = wayBack != null && congestion.wakeNs() != Long.MAX_VALUE && waitNs > 0;
    return waits ? context.elapsedNs() + waitNs : Long.MAX_VALUE;
  }

  /** Finishes a packet that has been written. */
  void send(Outbound out) {
    if (wayBack != null) {
      InetSocketAddress to = Objects.requireNonNull(wayBack.get());
      out.replyTo(to);
      out.numberBy(numbering);
      int wireBytes = out.packet().length() + Peers.headerBytes(to);
      congestion.sent(nextSequence(), wireBytes, context.nowNs());
    }
  }

  /** Takes a report, and tells whether it is the newest word on this transmitter's packets. */
  boolean hear(Inbound in) {
    Arrivals arrivals = in.report().arrivals();
    return arrivals.sender() == numbering.sender()
        && in.isNewest()
        && (wayBack == null
            || congestion.hear(in.packet().sender(), arrivals, false, context.nowNs()));
  }

  PathState pathTo(long reporter) {
    return congestion.pathTo(reporter);
  }

  /** When a packet left that a report has just named, or that followed it. */
  long sentNs(int sequence) {
    return congestion.sentNs(sequence) + context.elapsedNs() - context.nowNs();
  }
}
