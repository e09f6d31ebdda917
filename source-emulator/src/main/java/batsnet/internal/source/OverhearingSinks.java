package batsnet.internal.source;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.OwnBroadcasts;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import java.util.ArrayDeque;
import java.util.Queue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sinks on the source's own host that only overhear it, and are too old to ignore it by
 * themselves. The source recognises one by its direct receipts, and then by its challenge in
 * receipts that come through a relay.
 */
final class OverhearingSinks {
  private static final Logger LOG = LoggerFactory.getLogger(OverhearingSinks.class);
  private static final int MAX_CHALLENGES = 16;

  private final Queue<Long> challenges = new ArrayDeque<>();
  private final OwnBroadcasts ownBroadcasts;
  private final Sinks sinks;
  private final Farewells farewells;

  OverhearingSinks(OwnBroadcasts ownBroadcasts, Sinks sinks, Farewells farewells) {
    this.ownBroadcasts = ownBroadcasts;
    this.sinks = sinks;
    this.farewells = farewells;
  }

  /** Tells whether a receipt is from such a sink, and if so sends that sink away. */
  boolean turnAway(Inbound in, long nowNs) {
    if (!ownBroadcasts.isFromOverhearingSink(in.packet(), in.address())) {
      return !challenges.isEmpty() && challenges.contains(Receipt.read(in.packet()).challenge());
    }
    long challenge = Receipt.read(in.packet()).challenge();
    if (challenges.isEmpty()) {
      LOG.info("leaving out the sink on this host; to reach it, use its address");
    }
    if (!challenges.contains(challenge)) {
      if (challenges.size() == MAX_CHALLENGES) {
        challenges.remove();
      }
      challenges.add(challenge);
      sinks.forget(challenge, nowNs);
    }
    farewells.add(in.packet().transfer(), new Probe(Probe.Kind.PAUSE, challenge), 1);
    return true;
  }
}
