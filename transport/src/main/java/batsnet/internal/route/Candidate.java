package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.route.RoutePlanner.Way;
import batsnet.internal.wire.Route;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A route that a flow might take, and its {@link Airtime}. */
record Candidate(Route route, double airtimeNs) {
  /**
   * Trees are planned with a link's time raised to each of these powers. A high one favours many
   * short links, which is right where packets are overheard, and a low one few long links.
   */
  private static final double[] POWERS = {0.5, 1, 2};

  /**
   * One tree goes by loss alone, since a radio that is stuck at a low rate finds a better one only
   * when it has data to send. At this power, two clean links beat one that loses a tenth.
   */
  private static final double LOSS_POWER = 7;

  /** So many more trees each have one sender for all the sinks that overhear. */
  private static final int HUBS = 2;

  /**
   * The routes to some sinks that are worth weighing, the fastest first: a few trees, each by
   * unicast, with broadcasts where it forks, and with broadcasts all along.
   *
   * @param present the route in use, if any. One of the trees goes round its slowest link.
   */
  static List<Candidate> toward(
      Set<Integer> sinks, @Nullable Route present, NetworkMap map, long nowNs) {
    Airtime airtime = new Airtime(map, nowNs);
    List<ToDoubleFunction<MapLink>> costs = new ArrayList<>();
    for (double power : POWERS) {
      costs.add(link -> Math.pow(airtime.of(link), power));
    }

    costs.add(
        link ->
            link.isOverdue(nowNs)
                ? Double.POSITIVE_INFINITY
                : Math.pow(link.delivery(), -LOSS_POWER));
    if (present != null) {
      map.linksOn(present).stream()
          .max(Comparator.comparingDouble(airtime::of))
          .ifPresent(
              slowest ->
                  costs.add(
                      link -> link.equals(slowest) ? Double.POSITIVE_INFINITY : airtime.of(link)));
    }
    Set<Integer> overhearers = sinks.stream().filter(map::overhears).collect(Collectors.toSet());
    for (int hub : hubs(overhearers, map, airtime)) {
      costs.add(
          link ->
              link.touchesAny(overhearers) && !link.touchesAny(Set.of(hub))
                  ? Double.POSITIVE_INFINITY
                  : airtime.of(link));
    }
    // A radio that adapts sends to the weakest sink no slower than it broadcasts, and aggregates
    // too.
    boolean sharesUnicast = airtime.adapts() && overhearers.equals(sinks);
    return costs.stream()
        .map(cost -> new RoutePlanner(map, cost).best(sinks))
        .filter(Objects::nonNull)
        .distinct()
        .flatMap(
            tree ->
                Stream.of(
                    tree,
                    sharesUnicast ? tree : tree.broadcastingTo(2),
                    airtime.adapts() ? tree : tree.broadcastingTo(1)))
        .distinct()
        .map(route -> new Candidate(route, airtime.of(route)))
        .sorted(Comparator.comparingDouble(Candidate::airtimeNs))
        .toList();
  }

  /** The senders that could best serve some sinks with one stream, which all of them overhear. */
  private static List<Integer> hubs(Set<Integer> sinks, NetworkMap map, Airtime airtime) {
    if (sinks.size() < 2) {
      return List.of();
    }
    Map<Integer, Way> ways = new RoutePlanner(map, airtime::of).waysFrom(List.of(map.source));
    ToDoubleFunction<MapNode> costNs =
        hub ->
            Objects.requireNonNull(ways.get(hub.id)).cost()
                + sinks.stream()
                    .map(hub.links::get)
                    .mapToDouble(airtime::of)
                    .average()
                    .orElseThrow();
    return map.nodes().stream()
        .filter(node -> ways.containsKey(node.id) && node.links.keySet().containsAll(sinks))
        .sorted(Comparator.comparingDouble(costNs))
        .limit(HUBS)
        .map(node -> node.id)
        .toList();
  }

  /** In packets per nanosecond. */
  double rate() {
    return LinkProbes.TRAIN_PACKETS / airtimeNs;
  }
}
