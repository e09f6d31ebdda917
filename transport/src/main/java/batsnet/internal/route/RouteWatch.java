package batsnet.internal.route;

import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Probing;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds out whether a route still leads to its sinks, and which of its links has failed if not. */
final class RouteWatch {
  /** A route that has given no sign of its sinks for this long is checked from end to end. */
  static final long QUIET_NS = 200_000_000;

  /** A silent route has its links asked one by one no more often than this. */
  private static final long ASKING_NS = 1_000_000_000;

  /** The longest silence is forgotten in this many times its length. */
  private static final int FORGETTING = 50;

  private final Route route;
  private final List<Integer> furthestPath;
  private final NetworkMap map;
  private final Survey survey;
  private long heardNs;

  /** A route that has come back from a long silence may well do so again. */
  private long longestQuietNs;

  private long checkedNs;
  private long askedNs = -ASKING_NS;
  private long askedOtherNs;
  private long roundTripNs = Long.MAX_VALUE;
  private boolean answered = true;

  /** {@code last} is the watch on the flow's last route, if it had one. */
  RouteWatch(Route route, @Nullable RouteWatch last, NetworkMap map, Survey survey, long nowNs) {
    this.longestQuietNs = last == null ? 0 : last.longestQuietNs;
    this.route = route;
    this.furthestPath =
        IntStream.range(1, route.stops().size())
            .mapToObj(route::pathTo)
            .max(Comparator.comparingInt(List::size))
            .orElseThrow();
    this.map = map;
    this.survey = survey;
    this.heardNs = nowNs;
  }

  /** Notes a sign of the sinks. */
  void hear(long nowNs) {
    longestQuietNs = Math.max(nowNs - heardNs, longestQuietNs - (nowNs - heardNs) / FORGETTING);
    heardNs = nowNs;
  }

  /** Tells whether the answer has crossed the whole route. */
  boolean take(Answer answer, long nowNs) {
    boolean crossed = answer.query().path().equals(furthestPath);
    if (crossed) {
      hear(nowNs);
      roundTripNs = answered ? roundTripNs : nowNs - checkedNs;
      answered = true;
    }
    return crossed;
  }

  /** Tells whether a link has failed. {@code quietNs} is how long to go without a sign. */
  boolean isBroken(long quietNs, long nowNs) {
    if (nowNs - Math.max(heardNs, checkedNs) >= quietNs) {
      check(nowNs);
    }
    boolean silent = nowNs - heardNs >= Math.max(quietNs + QUIET_NS, longestQuietNs * 3 / 2);
    if (silent && nowNs - askedNs >= ASKING_NS) {
      askedNs = nowNs;
      askEachLink(route, nowNs);
    }
    List<MapLink> links = map.linksOn(route);
    return silent
        && (links.size() < route.stops().size() - 1
            || links.stream().anyMatch(link -> link.isOverdue(nowNs)));
  }

  /**
   * Whether all links of another route have answered while this one was silent; asks them if not. A
   * channel that is only crowded holds up both routes alike.
   */
  boolean worksInstead(Route other, long nowNs) {
    if (map.linksOn(other).stream().allMatch(link -> link.hasAnsweredSince(heardNs + QUIET_NS))) {
      return true;
    }
    if (nowNs - askedOtherNs >= MapLink.OVERDUE_NS) {
      askedOtherNs = nowNs;
      askEachLink(other, nowNs);
    }
    return false;
  }

  /**
   * Checks a route whose flow has paused, and tells whether a check has come back within a time.
   */
  boolean hasDrained(double withinNs, long sinceNs, long nowNs) {
    if (answered && checkedNs >= sinceNs && roundTripNs <= withinNs) {
      return true;
    }
    if (answered || checkedNs < sinceNs) {
      check(nowNs);
    }
    return false;
  }

  void check(long nowNs) {
    checkedNs = nowNs;
    answered = false;
    survey.check(furthestPath);
  }

  private void askEachLink(Route which, long nowNs) {
    IntStream.range(1, which.stops().size())
        .forEach(i -> survey.ask(which.pathTo(i), Probing.NONE, nowNs));
  }
}
