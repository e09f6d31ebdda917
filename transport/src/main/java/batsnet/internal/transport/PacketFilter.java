package batsnet.internal.transport;

import batsnet.internal.link.ArrivalLog;
import batsnet.internal.link.SequenceWindow;
import batsnet.internal.link.SocketDrops;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Checks each datagram before a node sees it. Until the tag holds, only a counter changes. */
final class PacketFilter {
  /**
   * A transfer brings a node a few senders, or one for each sink; the rest remember those gone by.
   */
  private static final int MAX_SENDERS = 256;

  private record Sender(SequenceWindow window, ArrivalLog arrivals) {}

  private final BoundedTable<Sender> senders =
      new BoundedTable<>(MAX_SENDERS, any -> true, any -> {});
  private final SocketDrops socketDrops = new SocketDrops();
  private final Authenticator authenticator;
  private final NodeContext context;
  private final Role role;

  PacketFilter(Authenticator authenticator, NodeContext context, Role role) {
    this.authenticator = authenticator;
    this.context = context;
    this.role = role;
  }

  /** Completes {@code in} and returns null if its packet may pass; else returns why not. */
  @Nullable DropReason inspect(Inbound in, InetSocketAddress from, InetAddress to, int wireBytes) {
    Packet packet = in.packet();
    if (packet.version() < 0 || !packet.isFramed()) {
      return DropReason.FOREIGN;
    }
    if (packet.version() != Packet.VERSION) {
      return DropReason.WRONG_VERSION;
    }
    if (packet.sender() == context.transmitter().numbering().sender()) {
      // The node's own broadcast has come back, which is not worth checking a tag for.
      return DropReason.UNEXPECTED;
    }
    if (!authenticator.verify(packet)) {
      return DropReason.WRONG_KEY;
    }
    if (!packet.isWellFormed()) {
      return DropReason.MALFORMED;
    }
    Leg leg = context.legs().of(packet.transfer());
    // This comes before the check for replays, since a unicast copy has the broadcast's number.
    if (!packet.type().isFor(role)
        || (packet.type().isOfFlow() && !takesPart(packet, leg, from, to))) {
      return DropReason.UNEXPECTED;
    }
    Sender sender = senders.hear(packet.sender(), context.nowNs());
    if (sender == null) {
      if (!senders.makeRoomFor(packet.sender(), context.nowNs())) {
        return DropReason.OVER_LIMIT;
      }
      sender = new Sender(new SequenceWindow(packet.sequence()), new ArrivalLog());
      senders.add(packet.sender(), sender, context.nowNs());
    } else if (!isFresh(sender.window(), packet.sequence())) {
      return DropReason.REPLAYED;
    }
    in.admit(leg, from, wireBytes, sender.window(), sender.arrivals());
    if (in.isNewest()) {
      sender.arrivals().add(packet.sequence(), context.nowNs());
    }
    return null;
  }

  /** Keeps packets that the node's own socket dropped from counting as loss on a link. */
  void excuse(long packets) {
    socketDrops.add(packets);
  }

  /** Whether this node has a part in a packet's flow, on the route that the packet follows. */
  private boolean takesPart(Packet packet, Leg leg, InetSocketAddress from, InetAddress to) {
    return leg.place().admits(packet)
        && (role == Role.SINK || !leg.hasLapsed(context.nowNs()))
        && (leg.place().isRouted() || role == Role.SINK || !context.host().findsRoutes())
        && !isOwnBroadcast(packet, from, to);
  }

  /** The receipts of an overhearing sink pass, so that the source can tell it to stop. */
  private boolean isOwnBroadcast(Packet packet, InetSocketAddress from, InetAddress to) {
    OwnBroadcasts own = context.ownBroadcasts();
    return switch (role) {
      case SINK -> own.isOverheard(packet, from, to);
      case SOURCE ->
          packet.type() != PacketType.SINK_RECEIPT && own.isFromOverhearingSink(packet, from);
      case RELAY -> false;
    };
  }

  private boolean isFresh(SequenceWindow window, int sequence) {
    return switch (window.accept(sequence, socketDrops)) {
      case NEWEST, LATE -> true;
      case REPEATED, TOO_OLD -> false;
    };
  }
}
