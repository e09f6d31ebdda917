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
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest paths and routes on a map. A route costs the sum of its links, since they take turns
 * on one channel. Paths are Dijkstra's, and a tree grows by the nearest sink, as in the heuristic
 * of Takahashi and Matsuyama.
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

  /**
   * A link costs its train's time to this power. A slow link is one near its limit, which loses
   * more to fades and collisions than a lone train shows.
   */
  private static final double STEEPNESS = 2;

  private static final double DEAREST_BRIDGE = 4;

  private final NetworkMap map;
  private final ToDoubleFunction<MapLink> trainNs;

  /** A link whose train takes for ever is never used. */
  RoutePlanner(NetworkMap map, ToDoubleFunction<MapLink> trainNs) {
    this.map = map;
    this.trainNs = trainNs;
  }

  static RoutePlanner ofTimedLinks(NetworkMap map, long nowNs) {
    return guessing(map, Double.POSITIVE_INFINITY, nowNs);
  }

  /** Takes each link that has not been timed to cost so much. */
  static RoutePlanner guessing(NetworkMap map, double untimedNs, long nowNs) {
    return new RoutePlanner(map, link -> link.trainNs(untimedNs, nowNs));
  }

  static double costOf(double trainNs) {
    return Math.pow(trainNs / 1e6, STEEPNESS);
  }

  double cost(MapLink link) {
    return costOf(trainNs.applyAsDouble(link));
  }

  /** The times of the trains on a route's links. */
  DoubleStream trainsNs(Route route) {
    return map.linksOn(route).stream().mapToDouble(trainNs);
  }

  /** Infinite if the map has lost one of its links. */
  double cost(Route route) {
    List<MapLink> links = map.linksOn(route);
    return links.size() < route.stops().size() - 1
        ? Double.POSITIVE_INFINITY
        : links.stream().mapToDouble(this::cost).sum();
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

  /**
   * A route with its costliest link bridged by a further relay, if that is no more than a few times
   * as dear; or else the route itself. Where packets are overheard, a further relay costs little.
   */
  Route finer(Route route) {
    MapLink weakest =
        map.linksOn(route).stream().max(Comparator.comparingDouble(this::cost)).orElse(null);
    Route other =
        new RoutePlanner(
                map,
                link ->
                    link.equals(weakest) ? Double.POSITIVE_INFINITY : trainNs.applyAsDouble(link))
            .best(route.sinks());
    boolean bridged =
        other != null
            && other.relays().size() > route.relays().size()
            && cost(other) < DEAREST_BRIDGE * cost(route);
    return other != null && bridged ? other : route;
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
            if (!reached.containsKey(next) && way.cost() + cost(link) < bound) {
              open.put(next, way.to(next, cost(link)));
            }
          });
    }
    return reached;
  }
}
