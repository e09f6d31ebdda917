package batsnet.internal.route;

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

  /** Adds a link from a node that is on the map, and times it. */
  MapLink link(int from, int to, double trainMs) {
    map.learn(from, List.of(new Adjacent(to, to < 50 ? Role.RELAY : Role.SINK, 1472)), 0);
    MapLink link = map.link(from, to);
    link.time((long) (trainMs * MS));
    return link;
  }

  Route best(Integer... sinks) {
    return RoutePlanner.ofTimedLinks(map, 0).best(Set.of(sinks));
  }

  static Route chain(int... nodes) {
    return new Route(
        IntStream.range(0, nodes.length)
            .mapToObj(i -> new Route.Stop(nodes[i], Math.max(0, i - 1), false))
            .toList());
  }
}
