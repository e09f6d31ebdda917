package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.route.RoutePlanner.Way;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Which of the sinks on a map a flow is for. */
final class Destinations {
  /**
   * A sink that lies beyond a link which has not answered for this long is left out, while another
   * is not.
   */
  private static final long SILENT_NS = 2_000_000_000;

  private final NetworkMap map;
  private final List<String> names;

  /** With no names, the flow is for every sink. */
  Destinations(NetworkMap map, List<String> names) {
    this.map = map;
    this.names = List.copyOf(names);
  }

  /** The wanted sinks that have answered, and have not fallen silent since. */
  Set<Integer> found(long nowNs) {
    Map<Integer, Way> ways =
        new RoutePlanner(
                map,
                link ->
                    link.isOverdue(nowNs) && link.unansweredNs(nowNs) > SILENT_NS
                        ? Double.POSITIVE_INFINITY
                        : 1)
            .waysFrom(List.of(map.source));
    return map.nodes().stream()
        .filter(node -> node.role == Role.SINK && isWanted(node) && ways.containsKey(node.id))
        .limit(Limits.MAX_SINKS)
        .map(node -> node.id)
        .collect(Collectors.toCollection(TreeSet::new));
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

  /** Each link's train in milliseconds and its loss, for the log. */
  String describeLinks() {
    return map.links().stream()
        .map(
            link ->
                String.format(
                    Locale.ROOT,
                    "%s-%s %.1f ms %.0f%%",
                    nameOf(link.oneEnd),
                    nameOf(link.otherEnd),
                    link.trainNs() / 1e6,
                    100 - 100 * link.delivery()))
        .collect(Collectors.joining(", "));
  }

  private boolean isWanted(MapNode node) {
    return hasName(node) && (names.isEmpty() || names.contains(node.name));
  }

  private static boolean hasName(MapNode node) {
    return node.name != null && !node.name.equals(NodeName.NONE);
  }
}
