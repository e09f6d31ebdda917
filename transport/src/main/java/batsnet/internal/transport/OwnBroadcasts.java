package batsnet.internal.transport;

import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a host from receiving what it broadcasts itself. A source's broadcast or multicast also
 * reaches a sink on the same host, straight or from a relay, and that sink's confirmation would
 * pass for a delivery. Only unicast shows that such a sink is meant.
 */
public final class OwnBroadcasts {
  private static final Logger LOG = LoggerFactory.getLogger(OwnBroadcasts.class);

  /** Several times the transfers of a sink, or the sinks of a source. */
  private static final int MAX_REMEMBERED = 256;

  /** What a sink has found out about where a transfer comes from. */
  private static final class Origin {
    boolean local;
    boolean sourceHeard;
    @Nullable InetAddress unicastAddress;
  }

  private final Map<Long, Origin> originsByTransfer = new LinkedHashMap<>();
  private final Map<Long, Boolean> overhearingBySender = new LinkedHashMap<>();
  private final LogThrottle notices = new LogThrottle();
  private final NodeContext context;

  OwnBroadcasts(NodeContext context) {
    this.context = context;
  }

  /**
   * For a sink: whether a packet is of this host's own transfer, and has not come by unicast.
   *
   * @param to the address of the socket that got it, which for a broadcast is the wildcard
   */
  boolean isOverheard(Packet packet, InetSocketAddress from, InetAddress to) {
    if (from.getAddress().isLoopbackAddress()) {
      return false;
    }
    Origin origin = originOf(packet, from.getAddress());
    if (!origin.local || to.equals(origin.unicastAddress)) {
      return false;
    }
    if (!to.isAnyLocalAddress() && context.host().hasAddress(to)) {
      origin.unicastAddress = to;
      return false;
    }
    if (notices.allows(context.nowNs())) {
      LOG.info("ignoring what this host broadcasts itself; to reach this sink, use its address");
    }
    return true;
  }

  /**
   * For a source: whether a packet is from a sink on this host that the source does not address.
   * Sinks of releases up to 0.2.0 answer their own host's broadcasts.
   */
  public boolean isFromOverhearingSink(Packet packet, InetSocketAddress from) {
    if (packet.type().sender() != Role.SINK || from.getAddress().isLoopbackAddress()) {
      return false;
    }
    Boolean overhearing = overhearingBySender.get(packet.sender());
    if (overhearing == null) {
      LocalHost host = context.host();
      overhearing = host.hasAddress(from.getAddress()) && !host.unicastsToOwnPort(from.getPort());
      remember(overhearingBySender, packet.sender(), overhearing);
    }
    return overhearing;
  }

  /** For a sink: whether a packet is of this host's own transfer. */
  public boolean isLocal(Inbound in) {
    return originOf(in.packet(), in.address().getAddress()).local;
  }

  /** A source of release 0.2.0 or earlier announces nothing, and is known by its address. */
  private Origin originOf(Packet packet, InetAddress from) {
    Origin origin = originsByTransfer.get(packet.transfer());
    if (origin == null) {
      origin = new Origin();
      origin.local = context.host().isAnnounced(packet.transfer());
      remember(originsByTransfer, packet.transfer(), origin);
    }
    if (!origin.sourceHeard && packet.type().sender() == Role.SOURCE) {
      origin.sourceHeard = true;
      origin.local = origin.local || context.host().hasAddress(from);
    }
    return origin;
  }

  /** The oldest entry gives way, and is found out again if it is still needed. */
  private static <V> void remember(Map<Long, V> known, long id, V value) {
    if (known.size() == MAX_REMEMBERED) {
      known.remove(known.keySet().iterator().next());
    }
    known.put(id, value);
  }
}
