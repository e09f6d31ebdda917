package batsnet.internal.udp;

import batsnet.core.BadInputException;
import io.netty.channel.ChannelHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a node is attached to the network.
 *
 * @param listen where packets from the source's side arrive; a source has none
 * @param group a multicast group to join there
 * @param to who gets a copy of each packet toward the sink; a sink has none
 * @param interfaceName the interface for multicast; it need not exist yet
 * @param interceptor a sharable handler that sees each datagram before the node does, such as one
 *     that emulates lossy links
 */
public record SocketSettings(
    @Nullable InetSocketAddress listen,
    @Nullable InetAddress group,
    List<InetSocketAddress> to,
    @Nullable String interfaceName,
    @Nullable ChannelHandler interceptor) {

  public static final int DEFAULT_PORT = 7700;

  private static final int MAX_DESTINATIONS = 8;

  public SocketSettings {
    to = List.copyOf(to);
    if (to.size() > MAX_DESTINATIONS) {
      throw new BadInputException("a node sends to at most " + MAX_DESTINATIONS + " addresses");
    }
    if (group != null && !group.isMulticastAddress()) {
      throw new BadInputException(
          group.getHostAddress() + " is no multicast group; try one such as 239.77.0.1");
    }
    if (group != null && listen != null && !listen.getAddress().isAnyLocalAddress()) {
      throw new BadInputException(
          "a socket bound to one address hears no multicast; give --listen only a port,"
              + " and choose with --interface");
    }
  }
}
