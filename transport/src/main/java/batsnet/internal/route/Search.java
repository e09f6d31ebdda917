package batsnet.internal.route;

import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Train;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One search for the cheapest route, on a channel that the flow leaves quiet meanwhile. */
final class Search {
  /** Once a route is known, links are timed for long enough to span a fade. */
  private static final long LEAST_TIMING_NS = 150_000_000;

  // While that may still change the route, it goes on for a share of the flow's time, within
  // bounds.
  private static final double SHARE_OF_FLOW = 0.03;
  private static final long USUAL_TIMING_NS = 250_000_000;
  private static final long MOST_TIMING_NS = 1_000_000_000;

  /** Trains take no more than this share of the time once a search has gone on for a second. */
  private static final double LONG_SEARCH_SHARE = 0.05;

  private static final long SHORT_SEARCH_NS = 1_000_000_000;

  private final NetworkMap map;
  private final Survey survey;
  private final Destinations destinations;
  private final double packets;
  private final long startNs;
  private long foundNs = -1;
  private boolean timedBroadcast;

  /**
   * {@code packets} is the size of a flow that waits for this search, or 0 if it should be brief.
   */
  Search(NetworkMap map, Survey survey, Destinations destinations, double packets, long nowNs) {
    this.packets = packets;
    this.map = map;
    this.survey = survey;
    this.destinations = destinations;
    this.startNs = nowNs;
    map.links().forEach(MapLink::forgetTimes);
  }

  boolean isLong(long nowNs) {
    return nowNs - startNs > SHORT_SEARCH_NS;
  }

  /** Times the next link, or returns the route once the search is over. */
  @Nullable Route advance(boolean timesBroadcast, long nowNs) {
    if (!survey.isFree(nowNs)) {
      return null;
    }
    RoutePlanner planner = RoutePlanner.ofTimedLinks(map, nowNs);
    Route best = planner.best(destinations.found(planner));
    Set<Integer> possible = destinations.possible(RoutePlanner.guessing(map, 0, nowNs));
    foundNs = best != null && foundNs < 0 ? nowNs : foundNs;
    if (best != null && timesBroadcast && !timedBroadcast) {
      timedBroadcast = true;
      survey.ask(best.pathTo(1), Train.BROADCAST, nowNs);
    } else if (best != null && nowNs - foundNs >= timingNs(best, planner, possible, nowNs)) {
      return best;
    } else if (!survey.timeNewLink(possible, nowNs)
        && (destinations.areAllAmong(possible) || !survey.explore(nowNs))
        && (best != null || !isLong(nowNs) || survey.hasRested(LONG_SEARCH_SHARE, nowNs))) {
      survey.timeStalestLink(
          destinations.areAllAmong(possible) ? possible : Set.of(), any -> true, nowNs);
    }
    return null;
  }

  private double timingNs(Route best, RoutePlanner planner, Set<Integer> possible, long nowNs) {
    if (destinations.areAllAmong(best.sinks()) && !survey.isUndecided(possible, nowNs)) {
      return LEAST_TIMING_NS;
    }
    double flowNs = packets / NodeRouter.TRAIN_PACKETS * planner.trainsNs(best).sum();
    return Math.max(USUAL_TIMING_NS, Math.min(MOST_TIMING_NS, SHARE_OF_FLOW * flowNs));
  }
}
