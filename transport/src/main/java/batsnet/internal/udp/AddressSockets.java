package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.udp.Interfaces.LocalAddress;
import io.netty.channel.ChannelHandler;
import io.netty.channel.socket.DatagramChannel;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A socket for each of the host's addresses, on the listener's port. What leaves by a wildcard
 * socket comes from whichever address the routing table likes best, and Java cannot choose one for
 * each packet ({@code IP_PKTINFO}). So unicast arrives at these sockets, and is answered by them.
 */
final class AddressSockets {
  private static final Logger LOG = LoggerFactory.getLogger(AddressSockets.class);
  private static final int MAX_SOCKETS = 64;

  private final Map<LocalAddress, DatagramChannel> channels = new HashMap<>();
  private final int port;
  private final boolean atSink;
  private final Sockets sockets;
  private final ChannelHandler handler;

  /** A sink needs them even for a single address, since they tell it unicast from broadcast. */
  AddressSockets(int port, boolean atSink, Sockets sockets, ChannelHandler handler) {
    this.atSink = atSink;
    this.port = port;
    this.sockets = sockets;
    this.handler = handler;
  }

  /** Follows the host's addresses, which may block. */
  void refresh() {
    List<LocalAddress> all = Interfaces.addresses();
    // The only address of its family is the one that the routing table picks.
    List<LocalAddress> wanted =
        all.stream()
            .filter(each -> atSink || all.stream().filter(each::isSameFamily).count() > 1)
            .limit(MAX_SOCKETS)
            .toList();
    channels.forEach(
        (local, channel) -> {
          if (!wanted.contains(local)) {
            channel.close().awaitUninterruptibly();
          }
        });
    channels.keySet().retainAll(wanted);
    wanted.stream().filter(each -> !channels.containsKey(each)).forEach(this::open);
  }

  private void open(LocalAddress local) {
    var address = new InetSocketAddress(local.address(), port);
    try {
      channels.put(local, sockets.open(address, Binding.SHARED, handler));
    } catch (BadInputException notYet) {
      // A new IPv6 address cannot be bound until it has proved unique. The listener stands in.
      LOG.debug(notYet.getMessage());
    }
  }
}
