package batsnet.internal.udp;

import io.netty.channel.ChannelFuture;
import io.netty.channel.socket.DatagramChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a socket in its multicast group while interfaces come and go. */
final class Membership {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);

  private final DatagramChannel channel;
  private final InetSocketAddress group;
  private final @Nullable String interfaceName;
  private final Map<String, NetworkInterface> joined = new HashMap<>();
  private boolean waiting;

  Membership(DatagramChannel channel, InetAddress group, @Nullable String interfaceName) {
    this.channel = channel;
    this.group = new InetSocketAddress(group, channel.localAddress().getPort());
    this.interfaceName = interfaceName;
  }

  void refresh() {
    List<NetworkInterface> usable = Interfaces.forGroup(group.getAddress(), interfaceName);
    List<String> identities = usable.stream().map(Interfaces::identity).toList();
    for (String identity : List.copyOf(joined.keySet())) {
      if (!identities.contains(identity)) {
        // The kernel allows a socket few memberships, and keeps those on vanished interfaces.
        channel.leaveGroup(group, joined.remove(identity)).awaitUninterruptibly();
      }
    }
    usable.stream()
        .filter(each -> !joined.containsKey(Interfaces.identity(each)))
        .forEach(this::join);
    if (joined.isEmpty() && !waiting) {
      LOG.warn(
          "waiting for {} to be up with an address, to join {}",
          interfaceName == null ? "an interface" : interfaceName,
          group.getHostString());
    }
    waiting = joined.isEmpty();
  }

  private void join(NetworkInterface candidate) {
    ChannelFuture result = channel.joinGroup(group, candidate).awaitUninterruptibly();
    // "In use" means that the membership has outlived a change of address.
    if (result.isSuccess() || Sockets.describe(result.cause()).contains("in use")) {
      joined.put(Interfaces.identity(candidate), candidate);
      LOG.info("joined {} on {}", group.getHostString(), candidate.getName());
    }
  }
}
