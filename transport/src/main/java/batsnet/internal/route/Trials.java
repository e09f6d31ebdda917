package batsnet.internal.route;

import batsnet.internal.wire.Route;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the route of a flow that sends all it can, by trying others with the flow's own data. Any
 * coded packet helps the sinks, so a trial costs only what its route is slower by. It shows what no
 * train can: how fast a radio gets once it is in use, and what overhearing is worth.
 */
final class Trials {
  /** A trial is given up once it is this far behind, and is charged at least half of that. */
  static final long MOST_BEHIND_NS = 250_000_000;

  /** Trials may lose this share of the time. */
  private static final double SHARE = 0.01;

  /** Besides, they may lose this much at the start, or after a long rest. */
  private static final double ALLOWANCE_NS = 200e6;

  /**
   * A route that has carried this many times as much as the present one is tried whatever has been
   * lost.
   */
  private static final double PROMISING = 1.2;

  /** A trial must win by this factor, since its one second may have had no fade. */
  private static final double MARGIN = 1.1;

  /** A goodput that has risen or fallen by this factor on one route shows that nodes have moved. */
  private static final double MOVED = 1.6;

  /** The route to go back to, and how the flow stood when it left that. */
  private record Trial(Route fallback, double packets, long receiptGapNs) {}

  private final NetworkMap map;
  private final TrackRecords records = new TrackRecords();
  private Route route;
  private Goodput goodput;
  private double packets;
  private long startNs;

  /**
   * When the route was first seen to be open. Until then, the last one's queues may be in its way.
   */
  private long openNs;

  /** What the route carried when it was first well measured; 0 until then. */
  private double firstRate;

  /** Null while none is under way. */
  private @Nullable Trial trial;

  /** When the trials so far will have been paid for. */
  private double paidNs = Double.NEGATIVE_INFINITY;

  Trials(Route first, NetworkMap map, long nowNs) {
    this.map = map;
    route = first;
    goodput = new Goodput(nowNs);
    use(first, nowNs);
  }

  /** Takes how many packets have reached the sinks so far. */
  void progress(double arrivedPackets, long nowNs) {
    packets = arrivedPackets;
    goodput
        .add(packets, nowNs)
        .ifPresent(step -> records.add(route, step.packets(), step.durationNs(), nowNs));
    if (goodput.isKnown() && route.broadcasts() == 0) {
      map.use(route, Math.max(goodput.hopefulRate(), records.rate(route)), nowNs);
    }
  }

  /** Goes on from a route that was chosen by other means. */
  void restart(Route other, long nowNs) {
    trial = null;
    use(other, nowNs);
  }

  /** Notes that a query has crossed the route. */
  void opened(long nowNs) {
    if (nowNs < openNs) {
      openNs = nowNs;
      goodput = new Goodput(nowNs);
    }
  }

  boolean hasMoved() {
    return firstRate > 0 && Math.abs(Math.log(goodput.rate() / firstRate)) > Math.log(MOVED);
  }

  long receiptGapNs() {
    return goodput.receiptGapNs();
  }

  boolean isUnderWay() {
    return trial != null;
  }

  /**
   * Returns the route to use now.
   *
   * @param cheapest the route that the map suggests
   * @param finer the route that it suggests for broadcasts
   * @param broadcastNs the time of one broadcast
   */
  Route choose(Route cheapest, Route finer, double broadcastNs, long nowNs) {
    if (trial != null) {
      judge(trial, nowNs);
    } else if (goodput.isKnown() && records.rate(route) > 0) {
      firstRate = firstRate == 0 && goodput.isSteady() ? goodput.rate() : firstRate;
      Stream.of(
              finer.broadcastingTo(1),
              route.broadcastingTo(1),
              route.broadcastingTo(2),
              cheapest,
              route.byUnicast())
          .filter(
              candidate -> !candidate.equals(route) && isWorthTrying(candidate, broadcastNs, nowNs))
          .findFirst()
          .ifPresent(candidate -> begin(candidate, nowNs));
    }
    return route;
  }

  private boolean isWorthTrying(Route candidate, double broadcastNs, long nowNs) {
    double hope =
        records.has(candidate) ? records.hope(candidate, nowNs) : mostOf(candidate, broadcastNs);
    boolean affordable =
        nowNs >= paidNs || records.rate(candidate) > PROMISING * records.rate(route);
    return affordable && hope > MARGIN * records.rate(route);
  }

  /**
   * The most that a route could carry for its broadcasts, if overhearing spared each relay half of
   * its own.
   */
  private static double mostOf(Route candidate, double broadcastNs) {
    return candidate.broadcasts() == 0
        ? Double.POSITIVE_INFINITY
        : 2 / ((1 + candidate.broadcasts()) * broadcastNs);
  }

  private void begin(Route candidate, long nowNs) {
    trial = new Trial(route, packets, goodput.receiptGapNs());
    use(candidate, nowNs);
  }

  private void judge(Trial running, long nowNs) {
    double toBeat = records.rate(running.fallback);
    double behindNs = nowNs - startNs - (packets - running.packets) / toBeat;
    // The last receipt is up to one gap old, so the flow is further than it shows.
    long graceNs = Math.min(2 * MOST_BEHIND_NS, openNs - startNs) + running.receiptGapNs;
    if (!goodput.isKnown() && (behindNs < MOST_BEHIND_NS + graceNs || goodput.rate() > toBeat)) {
      return;
    }
    if (!goodput.isKnown()) {
      records.add(route, Math.max(0, packets - running.packets), nowNs - startNs, nowNs);
    }
    trial = null;
    if (!goodput.isKnown() || records.rate(route) < MARGIN * toBeat) {
      paidNs =
          Math.max(paidNs, nowNs - ALLOWANCE_NS / SHARE)
              + Math.max(MOST_BEHIND_NS / 2.0, behindNs) / SHARE;
      use(running.fallback, nowNs);
    }
  }

  private void use(Route next, long nowNs) {
    route = next;
    goodput = new Goodput(nowNs);
    firstRate = 0;
    startNs = nowNs;
    openNs = Long.MAX_VALUE;
  }
}
