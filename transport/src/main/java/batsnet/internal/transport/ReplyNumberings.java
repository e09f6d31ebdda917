package batsnet.internal.transport;

import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Place;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the replies to each peer apart from all other packets, so that no peer takes what went to
 * another for lost.
 */
final class ReplyNumberings {
  /** Beyond these, the peer that has had no reply for longest starts again with new numbers. */
  private static final int MAX_PEERS = 256;

  private record Peer(@Nullable InetSocketAddress address, Place from) {}

  private final Map<Peer, Numbering> byPeer = new LinkedHashMap<>(16, 0.75f, true);
  private final RandomGenerator secrets;

  ReplyNumberings(RandomGenerator secrets) {
    this.secrets = secrets;
  }

  /** A null address stands for the configured destinations. */
  Numbering to(@Nullable InetSocketAddress address, Place from) {
    Peer peer = new Peer(address, from);
    Numbering numbering = byPeer.get(peer);
    if (numbering == null) {
      if (byPeer.size() == MAX_PEERS) {
        byPeer.remove(byPeer.keySet().iterator().next());
      }
      numbering = new Numbering(secrets);
      numbering.declare(from);
      byPeer.put(peer, numbering);
    }
    return numbering;
  }
}
