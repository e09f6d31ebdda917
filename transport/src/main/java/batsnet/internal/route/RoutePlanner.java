package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest paths and routes on a map. Paths are Dijkstra's, and a tree grows by the nearest
 * sink, as in the heuristic of Takahashi and Matsuyama.
 */
final class RoutePlanner {
  /** A way from the source, and the cost of the part that was searched for. */
  record Way(List<Integer> nodes, double cost) {
    int end() {
      return nodes.get(nodes.size() - 1);
    }

    Way to(int next, double linkCost) {
      List<Integer> longer = new ArrayList<>(nodes);
      longer.add(next);
      return new Way(longer, cost + linkCost);
    }
  }

  private final NetworkMap map;
  private final ToDoubleFunction<MapLink> cost;

  /** A link of infinite cost is never used. */
  RoutePlanner(NetworkMap map, ToDoubleFunction<MapLink> cost) {
    this.map = map;
    this.cost = cost;
  }

  /** The cheapest way from the nearest of some nodes to each node that can be reached. */
  Map<Integer, Way> waysFrom(List<Integer> starts) {
    return search(starts.stream().map(start -> new Way(List.of(start), 0)).toList());
  }

  /** The cheapest route to all these sinks, or null if there is none. */
  @Nullable Route best(Set<Integer> sinks) {
    Map<Integer, Way> tree = new TreeMap<>(Map.of(map.source, new Way(List.of(map.source), 0)));
    while (!tree.keySet().containsAll(sinks)) {
      List<Way> senders = tree.values().stream().filter(way -> !sinks.contains(way.end())).toList();
      Optional<Way> nearest =
          search(senders).values().stream()
              .filter(way -> sinks.contains(way.end()) && !tree.containsKey(way.end()))
              .min(Comparator.comparingDouble(Way::cost));
      if (nearest.isEmpty()) {
        return null;
      }
      List<Integer> nodes = nearest.get().nodes();
      for (int length = 2; length <= nodes.size(); length++) {
        tree.put(nodes.get(length - 1), new Way(nodes.subList(0, length), 0));
      }
    }
    return sinks.isEmpty() ? null : toRoute(sinks.stream().sorted().map(tree::get).toList());
  }

  /** The same tree always gives the same route, so that routes can be compared. */
  private Route toRoute(List<Way> toEachSink) {
    List<Integer> nodes = new ArrayList<>(List.of(map.source));
    List<Route.Stop> stops = new ArrayList<>(List.of(new Route.Stop(map.source, 0, false)));
    for (Way way : toEachSink) {
      for (int i = 1; i < way.nodes().size(); i++) {
        if (!nodes.contains(way.nodes().get(i))) {
          nodes.add(way.nodes().get(i));
          stops.add(
              new Route.Stop(way.nodes().get(i), nodes.indexOf(way.nodes().get(i - 1)), false));
        }
      }
    }
    return new Route(stops);
  }

  /** Only a relay passes packets on, and only while a path has hops to spare. */
  private Map<Integer, Way> search(List<Way> starts) {
    Map<Integer, Way> reached = new TreeMap<>();
    Map<Integer, Way> open = new TreeMap<>();
    starts.forEach(way -> open.put(way.end(), way));
    while (!open.isEmpty()) {
      Way way = Collections.min(open.values(), Comparator.comparingDouble(Way::cost));
      reached.put(way.end(), open.remove(way.end()));
      MapNode node = map.node(way.end());
      int length = way.nodes().size();
      if (node == null
          || (length > 1 && node.role != Role.RELAY)
          || length == RoutingMessage.MAX_PATH) {
        continue;
      }
      node.links.forEach(
          (next, link) -> {
            Way rival = open.get(next);
            double bound = rival == null ? Double.POSITIVE_INFINITY : rival.cost();
            if (!reached.containsKey(next) && way.cost() + cost.applyAsDouble(link) < bound) {
              open.put(next, way.to(next, cost.applyAsDouble(link)));
            }
          });
    }
    return reached;
  }
}
