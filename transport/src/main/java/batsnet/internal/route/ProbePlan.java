package batsnet.internal.route;

import batsnet.internal.wire.Role;
import java.util.List;

/** One way to probe a node's links: which probe goes next, and how long to rest after it. */
interface ProbePlan {
  /** Starts a probe. There is at least one link. */
  void start(LinkProbes probes, List<Adjacency> links, long nowNs);

  /** Takes the outcome of that, and returns the rest before the next. */
  long finish(LinkProbes.Outcome outcome, List<Adjacency> links);

  /** A node, and the relays at the other ends of its links, which leave room for each other. */
  static int sharers(List<Adjacency> links) {
    return 1 + (int) links.stream().filter(each -> each.role == Role.RELAY).count();
  }
}
