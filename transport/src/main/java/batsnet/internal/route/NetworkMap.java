package batsnet.internal.route;

import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The nodes and links that a source has learnt of. */
final class NetworkMap {
  static final int MAX_NODES = Route.MAX_STOPS;

  static final int NEW_NODE_QUERIES = 4;

  /** A node on the map. */
  static final class MapNode {
    final int id;
    final Role role;

    /** By the node at their other end. */
    final Map<Integer, MapLink> links = new TreeMap<>();

    /** Null until it has answered. */
    @Nullable String name;

    /** Whether it hears unicast that is meant for others. */
    boolean overhears;

    /** When it was last asked for its neighbours. */
    long askedNs = Long.MIN_VALUE;

    /** When it was last asked and then answered with all its figures. */
    long settledNs = Long.MIN_VALUE;

    /** How often it has been asked. */
    int queries;

    MapNode(int id, Role role) {
      this.id = id;
      this.role = role;
    }

    /** Whether it has yet to give its name, and has had few chances to. */
    boolean isNew() {
      return role != Role.SOURCE && name == null && queries < NEW_NODE_QUERIES;
    }
  }

  final int source;

  private final Map<Integer, MapNode> nodes = new TreeMap<>();
  private final List<MapLink> links = new ArrayList<>();

  private long newestRelayNs;

  NetworkMap(int source) {
    this.source = source;
    nodes.put(source, new MapNode(source, Role.SOURCE));
  }

  /** Takes what a node hears. A link between two sinks is of no use, and is left out. */
  void learn(int node, List<Adjacent> adjacent, long nowNs) {
    MapNode here = nodes.get(node);
    if (here == null) {
      return;
    }
    for (Adjacent each : adjacent) {
      if (each.role() != Role.SOURCE && nodes.size() < MAX_NODES) {
        nodes.putIfAbsent(each.node(), new MapNode(each.node(), each.role()));
      }
      MapNode there = nodes.get(each.node());
      if (there != null
          && there.id != node
          && (here.role != Role.SINK || there.role != Role.SINK)) {
        MapLink link = here.links.computeIfAbsent(there.id, any -> addLink(node, there));
        link.listedNs = nowNs;
        link.learn(node, each.figures(), nowNs);
        link.datagramBytes = Math.min(link.datagramBytes, each.datagramBytes());
      }
    }
  }

  /** Takes the name in a node's answer. */
  void name(MapNode node, String name, long nowNs) {
    newestRelayNs = node.name == null && node.role == Role.RELAY ? nowNs : newestRelayNs;
    node.name = name;
  }

  /** Forgets the links that no end has listed for long, and the nodes that have none left. */
  void expire(long nowNs) {
    Predicate<MapLink> stale = link -> nowNs - link.listedNs > 2 * Adjacencies.FORGOTTEN_NS;
    if (links.removeIf(stale)) {
      nodes.values().forEach(node -> node.links.values().removeIf(stale));
    }
    nodes.values().removeIf(node -> node.links.isEmpty() && node.id != source);
    links.forEach(link -> link.excuse(nowNs));
  }

  @Nullable MapNode node(int id) {
    return nodes.get(id);
  }

  boolean overhears(int id) {
    MapNode node = nodes.get(id);
    return node != null && node.overhears;
  }

  /** When a relay last gave its first answer. */
  long newestRelayNs() {
    return newestRelayNs;
  }

  /** Whether a query could reach a node that {@linkplain MapNode#isNew is new}. */
  boolean hasNewNode() {
    return nodes.values().stream()
        .filter(node -> node.role != Role.SINK)
        .flatMap(node -> node.links.keySet().stream())
        .map(nodes::get)
        .anyMatch(MapNode::isNew);
  }

  Collection<MapNode> nodes() {
    return nodes.values();
  }

  List<MapLink> links() {
    return links;
  }

  /** The links from each node of a path to the next, as far as they are known. */
  List<MapLink> linksOn(List<Integer> path) {
    return IntStream.range(1, path.size())
        .mapToObj(i -> link(path.get(i - 1), path.get(i)))
        .filter(Objects::nonNull)
        .toList();
  }

  /** The links into each stop of a route, as far as they are known. */
  List<MapLink> linksOn(Route route) {
    return route.stops().stream()
        .map(stop -> link(route.stops().get(stop.parent()).node(), stop.node()))
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Whether all links of a route have been measured, which a recording of a node cannot bring
   * about.
   */
  boolean isTimed(Route route) {
    return linksOn(route).stream().allMatch(link -> link.trainNs() > 0);
  }

  @Nullable MapLink link(int oneEnd, int otherEnd) {
    MapNode node = nodes.get(oneEnd);
    return node == null ? null : node.links.get(otherEnd);
  }

  private MapLink addLink(int node, MapNode there) {
    MapLink link = new MapLink(node, there.id);
    there.links.put(node, link);
    links.add(link);
    return link;
  }
}
