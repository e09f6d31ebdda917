package batsnet.internal.transport;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.map.Mapper;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Place;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A node with all that stands between it and the socket: the filter on the way in, and numbering,
 * signing and congestion control on the way out. A driver sets the time, delivers what has arrived
 * and calls {@link #advance}. Then it polls until it gets no packet, tells what each packet
 * {@linkplain #sent cost}, and calls {@link #advance} again to learn how long it may sleep.
 */
public final class Endpoint<N extends Node> {

  private static final InetAddress ANY_ADDRESS = new InetSocketAddress(0).getAddress();

  private final Inbound in;
  private final Outbound out = new Outbound();
  private final Pacer pacer = new Pacer();
  private final NodeContext context;
  private final N node;
  private final Router router;
  private final Mapper mapper;
  private final Place placeByHand;
  private final Authenticator authenticator;
  private final PacketFilter filter;

  private final ReplyNumberings replies;

  private final SpacingRequests spacing = new SpacingRequests();

  public Endpoint(NodeContext context, HopKey key, N node) {
    this.context = context;
    this.node = node;
    this.router = node.router();
    this.mapper = new Mapper(node, context);
    this.placeByHand = Place.byHand(node.hop());
    this.in = new Inbound(context.legs().own());
    this.authenticator = new Authenticator(key);
    this.filter = new PacketFilter(authenticator, context, node.role());
    this.replies = new ReplyNumberings(context.secrets());
    context.legs().own().moveTo(placeByHand, Audience.NOBODY);
    context.transmitter().setCap(node.bitsPerSecond());
  }

  public N node() {
    return node;
  }

  public Mapper mapper() {
    return mapper;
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
    if (passed && Mapper.takes(in.packet())) {
      mapper.receive(in);
      return true;
    }
    if (passed && in.packet().type().isHopReport() && !in.leg().hear(in, context.nowNs())) {
      // It is about an earlier run of this node, or has been overtaken.
      refusal = DropReason.STALE;
    }
    if (refusal != null) {
      context.drops().count(refusal, from);
    } else if (in.packet().type().isRouting()) {
      mapper.observe(in);
      router.receive(in);
    } else {
      mapper.observe(in);
      node.receive(in);
      spacing.review(in, in.leg().transmitter().neighbourCount());
    }
    return passed;
  }

  /**
   * The same for a datagram that was addressed to another host, which then counts as a broadcast.
   * One that is of no use leaves no trace, since it may be a radio's retry, or other people's.
   */
  public boolean overhear(InetSocketAddress from, int wireBytes) {
    Packet packet = in.packet();
    PacketType type = packet.isFramed() ? PacketType.of(packet.bytes()[Packet.TYPE_OFFSET]) : null;
    boolean passed =
        type != null
            && type.mayBeOverheard()
            && filter.inspect(in, from, ANY_ADDRESS, wireBytes) == null;
    if (passed) {
      in.markFromMonitor();
      mapper.observe(in);
      node.receive(in);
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
    long wakeNs = Math.min(Math.min(router.advance(), mapper.advance()), node.advance());
    wakeNs = Math.min(wakeNs, context.nowNs() + NodeContext.LONGEST_STEP_NS / 2);
    long allowedNs = context.alarmNs();
    wakeNs = allowedNs > context.nowNs() ? Math.min(wakeNs, allowedNs) : wakeNs;
    return context.allowSleep(Math.max(0, wakeNs - context.nowNs()));
  }

  /**
   * The next packet, numbered and signed; or null if the node has none, or its cap allows none yet.
   * It is valid until the next call.
   */
  public @Nullable Outbound poll() {
    if (!beginTurn()) {
      return null;
    }
    if (router.poll(out) || mapper.poll(out) || spacing.poll(out, node.role()) || node.poll(out)) {
      return sealed();
    }
    pacer.rest();
    if (context.alarmNs() == Long.MAX_VALUE) {
      context.legs().idle(context.nowNs());
    }
    return null;
  }

  /** The same, but only a {@linkplain Node#pollReply reply}. */
  public @Nullable Outbound pollReply() {
    return beginTurn() && (router.poll(out) || node.pollReply(out)) ? sealed() : null;
  }

  /** Notes what the packet that was last polled has cost, all its copies and headers included. */
  public void sent(int wireBytes) {
    pacer.charge(wireBytes, context.nowNs());
    Transmitter transmitter = out.transmitter();
    if (transmitter != null) {
      transmitter.sent(out.packet().sequence(), wireBytes, context.nowNs());
    }
  }

  /** Tells whether the node's cap allows a packet. If not, the node is woken when it does. */
  private boolean beginTurn() {
    out.sendBy(context.transmitter(), null);
    context.clearAlarm();
    pacer.setRate(node.bitsPerSecond());
    if (context.nowNs() < pacer.freeNs()) {
      context.wakeAt(pacer.freeNs());
      return false;
    }
    return true;
  }

  private Outbound sealed() {
    Packet packet = out.packet();
    Leg leg = context.legs().of(packet.transfer());
    InetSocketAddress address = out.address();
    // A map's packet for the configured destinations is numbered like a reply, and so is no part of
    // a flow.
    if (address == null && !Mapper.takes(packet)) {
      out.sendAlong(leg);
    }
    Transmitter transmitter = out.transmitter();
    Place place = packet.type().isRouting() || Mapper.takes(packet) ? placeByHand : leg.place();
    Numbering numbering =
        transmitter != null ? transmitter.numbering() : replies.to(address, place);
    numbering.stamp(packet);
    authenticator.sign(packet);
    return out;
  }
}
