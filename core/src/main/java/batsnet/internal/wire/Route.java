package batsnet.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The nodes that a flow crosses, as a tree. Its root is the source, and its leaves are the sinks.
 * Each stop comes after the one that sends to it and no node stands twice, so a route has no loop.
 */
public record Route(List<Stop> stops) {
  /** As many as fit into a packet of the smallest MTU. */
  public static final int MAX_STOPS = 64;

  /**
   * One node of a route.
   *
   * @param parent the index of the stop that sends to it; 0 for the source itself
   * @param broadcasts whether it sends one broadcast, in place of a copy to each next stop
   */
  public record Stop(int node, int parent, boolean broadcasts) {}

  public Route {
    stops = List.copyOf(stops);
  }

  /** The index of a node's stop, or -1 if it has none. */
  public int indexOf(int node) {
    return nodes().indexOf(node);
  }

  public List<Integer> nodes() {
    return stops.stream().map(Stop::node).toList();
  }

  /** The nodes that a stop sends to. */
  public List<Integer> nextNodes(int index) {
    return stops.stream().skip(1).filter(stop -> stop.parent() == index).map(Stop::node).toList();
  }

  /** The nodes between the source and the sinks, nearest first. */
  public List<Integer> relays() {
    return nodes().stream().skip(1).filter(node -> !nextNodes(indexOf(node)).isEmpty()).toList();
  }

  public Set<Integer> sinks() {
    return nodes().stream()
        .filter(node -> nextNodes(indexOf(node)).isEmpty())
        .collect(Collectors.toSet());
  }

  /** The nodes from the source to a stop, both included. */
  public List<Integer> pathTo(int index) {
    List<Integer> path = index == 0 ? new ArrayList<>() : pathTo(stops.get(index).parent());
    path.add(stops.get(index).node());
    return path;
  }

  /** The {@link Hop} of a stop. */
  public int hop(int index) {
    return nextNodes(index).isEmpty() ? Hop.SINK : pathTo(index).size() - 1;
  }

  /** The same tree, on which every stop broadcasts that sends to at least so many. */
  public Route broadcastingTo(int leastNextStops) {
    return new Route(
        IntStream.range(0, stops.size())
            .mapToObj(
                i ->
                    new Stop(
                        stops.get(i).node(),
                        stops.get(i).parent(),
                        nextNodes(i).size() >= leastNextStops))
            .toList());
  }

  public int broadcasts() {
    return (int) stops.stream().filter(Stop::broadcasts).count();
  }

  /** The same tree with no broadcast. */
  public Route byUnicast() {
    return broadcastingTo(Integer.MAX_VALUE);
  }

  /** Whether this is a tree with a sink, and with no more relays in a row than there are hops. */
  public boolean isValid() {
    return stops.size() >= 2
        && stops.size() <= MAX_STOPS
        && Set.copyOf(nodes()).size() == stops.size()
        && IntStream.range(0, stops.size()).allMatch(i -> stops.get(i).parent() < Math.max(1, i))
        && IntStream.range(0, stops.size())
            .allMatch(i -> pathTo(i).size() <= RoutingMessage.MAX_PATH);
  }
}
