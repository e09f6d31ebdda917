package batsnet.internal.route;

import batsnet.internal.wire.LinkFigures;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A map that a test draws by hand. Node 1 is the source, and those from 50 on are sinks. */
final class Maps {
  static final long MS = 1_000_000;
  static final long SECOND = 1000 * MS;

  final NetworkMap map = new NetworkMap(1);

  /**
   * Adds a link without loss from a node that is on the map. Its broadcasts have not been timed.
   */
  MapLink link(int from, int to, double trainMs) {
    return link(from, to, trainMs, 0, 1);
  }

  MapLink link(int from, int to, double unicastMs, double broadcastMs, double delivery) {
    var figures = new LinkFigures((long) (unicastMs * MS), (long) (broadcastMs * MS), delivery, 0);
    map.learn(from, List.of(new Adjacent(to, to < 50 ? Role.RELAY : Role.SINK, 1472, figures)), 0);
    return map.link(from, to);
  }

  /** The fastest route by the map, or null. */
  Route best(Integer... sinks) {
    return candidates(null, sinks).stream().findFirst().orElse(null);
  }

  List<Route> candidates(Route present, Integer... sinks) {
    return Candidate.toward(Set.of(sinks), present, map, 0).stream().map(Candidate::route).toList();
  }

  static Route chain(int... nodes) {
    return new Route(
        IntStream.range(0, nodes.length)
            .mapToObj(i -> new Route.Stop(nodes[i], Math.max(0, i - 1), false))
            .toList());
  }
}
