package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.route.RoutePlanner.Way;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Which of the sinks on a map a flow is for. */
final class Destinations {
  /** A sink that costs this much has fallen silent, and is left out while another has not. */
  private static final double SILENT_NS = 2e9;

  private final NetworkMap map;
  private final List<String> names;

  /** With no names, the flow is for every sink. */
  Destinations(NetworkMap map, List<String> names) {
    this.map = map;
    this.names = List.copyOf(names);
  }

  /** The wanted sinks that have answered, and those that have yet to say their name. */
  Set<Integer> possible(RoutePlanner planner) {
    return reachable(planner, node -> node.name == null || isWanted(node));
  }

  /** The wanted sinks that have answered. */
  Set<Integer> found(RoutePlanner planner) {
    return reachable(planner, this::isWanted);
  }

  /** Whether some sinks include one of each name. */
  boolean areAllAmong(Set<Integer> sinks) {
    return !sinks.isEmpty() && sinks.stream().map(this::nameOf).toList().containsAll(names);
  }

  String nameOf(int id) {
    MapNode node = map.node(id);
    return node == null || node.name == null ? "?" : node.name;
  }

  /** The nodes that have answered, for the user. */
  String describeNodes() {
    String nodes =
        map.nodes().stream()
            .filter(Destinations::hasName)
            .map(node -> (node.role == Role.SINK ? "sink " : "relay ") + node.name)
            .sorted()
            .collect(Collectors.joining(", "));
    return " (found " + (nodes.isEmpty() ? "no node" : nodes) + ")";
  }

  private boolean isWanted(MapNode node) {
    return hasName(node) && (names.isEmpty() || names.contains(node.name));
  }

  private static boolean hasName(MapNode node) {
    return node.name != null && !node.name.equals(NodeName.NONE);
  }

  private Set<Integer> reachable(RoutePlanner planner, Predicate<MapNode> which) {
    Map<Integer, Way> ways = planner.waysFrom(List.of(map.source));
    return map.nodes().stream()
        .filter(node -> node.role == Role.SINK && which.test(node))
        .map(node -> ways.get(node.id))
        .filter(way -> way != null && way.cost() < RoutePlanner.costOf(SILENT_NS))
        .sorted(Comparator.comparingDouble(Way::cost))
        .limit(Limits.MAX_SINKS)
        .map(Way::end)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
