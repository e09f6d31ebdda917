package batsnet.internal.sink;

import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Peers;
import java.net.InetSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns the operator of transfers that are heard but never begin. The warnings are throttled, so a
 * flood of packets cannot flood the log.
 */
final class SinkWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(SinkWarnings.class);

  // Warn only after this many unanswered replies and this long. Less may be bad luck on a link that
  // works.
  private static final int MIN_UNANSWERED_REPLIES = 8;
  private static final long MIN_UNANSWERED_NS = 2_000_000_000;

  private final NodeContext context;
  private final LogThrottle unanswered = new LogThrottle();
  private final LogThrottle refusals = new LogThrottle();

  SinkWarnings(NodeContext context) {
    this.context = context;
  }

  /** A source goes on sending, and has not echoed the challenge in any of these replies. */
  void unanswered(InetSocketAddress peer, int replies, long sinceNs) {
    if (replies >= MIN_UNANSWERED_REPLIES
        && sinceNs >= MIN_UNANSWERED_NS
        && unanswered.allows(context.nowNs())) {
      LOG.warn(
          "a transfer from {} arrives, but this sink's replies do not reach its source;"
              + " check the firewalls and routes on the way back",
          Peers.name(peer));
    }
  }

  void refused(InetSocketAddress peer) {
    if (refusals.allows(context.nowNs())) {
      LOG.warn("refused a transfer from {}: this sink is busy", Peers.name(peer));
    }
  }
}
