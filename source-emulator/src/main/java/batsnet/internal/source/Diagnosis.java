package batsnet.internal.source;

import batsnet.internal.hop.NextHops;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Role;

/** What a source can tell its user of why sinks do not answer. */
final class Diagnosis {
  private static final String ADVICE_BY_HAND =
      ": it is off or unreachable, or its log or a relay's tells of a wrong key, --hop or --out."
          + " Its firewall must admit the port in --to; if that is a broadcast or multicast address,"
          + " this host's must admit the one in --port";

  private static final String ADVICE_ON_SEARCH =
      ": it is off or out of reach, has another key, name or port, takes tunnels, or runs a release before 0.3.0."
          + " Its firewall and each relay's must admit UDP 7700, and this host's the port in --port";

  private static final String ADVICE_ON_ROUTE =
      ": the search found a route, but no receipt came back. A node on it may have stopped or moved,"
          + " the sink may take tunnels, or the channel may be too crowded";

  private final NextHops<?> nextHops;
  private final SourceRouter router;
  private final NodeContext context;

  Diagnosis(NextHops<?> nextHops, SourceRouter router, NodeContext context) {
    this.nextHops = nextHops;
    this.router = router;
    this.context = context;
  }

  /** How far the packets get if some relay answers, or else which nodes a search has found. */
  String reach() {
    int reach = nextHops.reach(context.nowNs());
    return Role.RELAY.allowsHop(reach)
        ? " (packets get as far as " + Hop.describe(reach) + ")"
        : router.describeNodes();
  }

  /** What to check when a sink has never answered. */
  String advice() {
    if (!context.host().findsRoutes()) {
      return ADVICE_BY_HAND;
    }
    return router.hasRoute() ? ADVICE_ON_ROUTE : ADVICE_ON_SEARCH;
  }
}
