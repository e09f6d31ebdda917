package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Probing;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One search for the fastest route, on a channel that the flow leaves quiet meanwhile. */
final class Search {
  // Once a route is known, figures are waited for during a share of the flow's time, within bounds.
  private static final double SHARE_OF_FLOW = 0.03;
  static final long LEAST_WAIT_NS = 100_000_000;
  static final long MOST_WAIT_NS = 1_000_000_000;

  /** The wait of a flow whose size is not known. */
  static final long USUAL_WAIT_NS = 400_000_000;

  /** A node that is still measuring is asked again after this long. */
  private static final long ASKING_NS = 25_000_000;

  /** A relay measures for this long before the next has its turn. */
  private static final long TURN_NS = 200_000_000;

  /** Queries take no more than this share of the time once a search has gone on for a second. */
  private static final double LONG_SEARCH_SHARE = 0.05;

  private static final long SHORT_SEARCH_NS = 1_000_000_000;

  /** How new the figures must be. */
  final Probing probing;

  private final NetworkMap map;
  private final Survey survey;
  private final Destinations destinations;
  private final double packets;
  private final long startNs;
  private long foundNs = -1;

  // The relay whose turn it is to measure, and since when.
  private @Nullable MapNode turn;
  private long turnNs;
  private boolean askedForFigures;

  /** {@code packets} is the size of the flow that waits, or 0 if that is not known. */
  Search(
      NetworkMap map,
      Survey survey,
      Destinations destinations,
      Probing probing,
      double packets,
      long nowNs) {
    this.map = map;
    this.survey = survey;
    this.destinations = destinations;
    this.probing = probing;
    this.packets = packets;
    this.startNs = nowNs;
  }

  boolean isLong(long nowNs) {
    return nowNs - startNs > SHORT_SEARCH_NS;
  }

  /**
   * Asks the next node, or returns the route once the search is over.
   *
   * @param measuring whether the source's own figures are still coming in
   */
  @Nullable Route advance(boolean measuring, long nowNs) {
    Set<Integer> sinks = destinations.found(nowNs);
    boolean foundAll = destinations.areAllAmong(sinks);
    foundNs = foundNs < 0 && !sinks.isEmpty() ? nowNs : foundNs;
    boolean settled = foundAll && !measuring && map.nodes().stream().noneMatch(this::isAwaited);
    if (!sinks.isEmpty() && (settled || nowNs - foundNs >= LEAST_WAIT_NS)) {
      Optional<Candidate> best = Candidate.toward(sinks, null, map, nowNs).stream().findFirst();
      if (best.isPresent() && (settled || nowNs - foundNs >= waitNs(best.get()))) {
        return best.get().route();
      }
    }
    if (survey.hasRested(isLong(nowNs) ? LONG_SEARCH_SHARE : 1, nowNs)) {
      Predicate<MapNode> due = node -> node.askedNs <= nowNs - ASKING_NS;
      MapNode relay = measuring ? null : relayWhoseTurnItIs(nowNs);
      // Every other query is free for the rest, since the relay may be dead.
      askedForFigures = !askedForFigures && relay != null && due.test(relay);
      if (askedForFigures) {
        survey.askNext(node -> node.equals(relay), probing, nowNs);
      } else {
        survey.askNext(
            due.and(node -> !node.equals(relay) && (!foundAll || node.name == null)),
            Probing.NONE,
            nowNs);
      }
    }
    return null;
  }

  /** Relays measure one at a time, or they would time each other's trains. */
  private @Nullable MapNode relayWhoseTurnItIs(long nowNs) {
    if (turn == null || !isAwaited(turn) || nowNs - turnNs > TURN_NS) {
      MapNode last = turn;
      turn =
          map.nodes().stream()
              .filter(node -> node.role == Role.RELAY && isAwaited(node))
              .min(
                  Comparator.<MapNode, Boolean>comparing(node -> node.equals(last))
                      .thenComparingLong(node -> node.settledNs))
              .orElse(null);
      turnNs = nowNs;
    }
    return turn;
  }

  /** A sink has no figures, and only its name is needed. */
  private boolean isAwaited(MapNode node) {
    return (node.role == Role.RELAY && probing != Probing.NONE)
        ? node.settledNs < startNs
        : node.role != Role.SOURCE && node.name == null;
  }

  private double waitNs(Candidate best) {
    return packets == 0
        ? USUAL_WAIT_NS
        : Math.min(MOST_WAIT_NS, SHARE_OF_FLOW * packets / best.rate());
  }
}
