package batsnet.internal.testbed;

import batsnet.internal.wire.PacketType;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A packet in flight in a {@link VirtualNetwork}. */
final class Datagram {
  final PacketType type;
  final byte[] bytes;
  final InetSocketAddress from;

  /** Null for a broadcast. */
  final @Nullable InetSocketAddress to;

  Datagram(PacketType type, byte[] bytes, InetSocketAddress from, @Nullable InetSocketAddress to) {
    this.type = type;
    this.bytes = bytes;
    this.from = from;
    this.to = to;
  }

  boolean isFor(VirtualEndpoint<?> endpoint) {
    return to == null ? type.isFor(endpoint.node().role()) : to.equals(endpoint.address());
  }
}
