package batsnet.internal.transport;

import batsnet.internal.wire.Numbering;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * Numbers the replies to each peer apart from all other packets, so that no peer takes what went to
 * another for lost.
 */
final class ReplyNumberings {
  /** Beyond these, the peer that has had no reply for longest starts again with new numbers. */
  private static final int MAX_PEERS = 256;

  private final Map<InetSocketAddress, Numbering> byPeer = new LinkedHashMap<>(16, 0.75f, true);
  private final RandomGenerator secrets;
  private final int hop;

  ReplyNumberings(RandomGenerator secrets, int hop) {
    this.secrets = secrets;
    this.hop = hop;
  }

  Numbering to(InetSocketAddress peer) {
    Numbering numbering = byPeer.get(peer);
    if (numbering == null) {
      if (byPeer.size() == MAX_PEERS) {
        byPeer.remove(byPeer.keySet().iterator().next());
      }
      numbering = new Numbering(secrets);
      numbering.declareHop(hop);
      byPeer.put(peer, numbering);
    }
    return numbering;
  }
}
