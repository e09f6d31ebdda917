package batsnet.internal.udp;

import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The socket by which to answer each peer: the one that the peer sent to. A reply then comes from
 * the address and port that were asked, which is all that a stateful firewall lets back in. For the
 * event loop alone.
 */
final class ReplyPaths {
  private static final int MAX_PEERS = 256;

  /** In order of use, so that the first is the one to forget. */
  private final Map<InetSocketAddress, Channel> byPeer = new LinkedHashMap<>(16, 0.75f, true);

  private @Nullable Channel listener;

  /** Sets the socket for peers that have sent to no other, such as those that broadcast. */
  void fallBackOn(Channel listener) {
    this.listener = listener;
  }

  void heard(InetSocketAddress peer, Channel socket) {
    if (!socket.equals(listener) && byPeer.put(peer, socket) == null && byPeer.size() > MAX_PEERS) {
      byPeer.remove(byPeer.keySet().iterator().next());
    }
  }

  @Nullable Channel to(InetSocketAddress peer) {
    Channel socket = byPeer.get(peer);
    return socket != null && socket.isOpen() ? socket : listener;
  }
}
