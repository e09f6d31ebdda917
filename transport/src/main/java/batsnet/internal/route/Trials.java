package batsnet.internal.route;

import batsnet.internal.wire.Route;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses the route of a flow that sends all it can, by trying others with the flow's own data. Any
 * coded packet helps the sinks, so a trial costs only what its route is slower by. It shows what no
 * train can: how fast a radio gets once it is in use, and what overhearing is worth.
 */
final class Trials {
  private static final Logger LOG = LoggerFactory.getLogger(Trials.class);

  /** A trial is given up once it is this far behind, and is charged at least half of that. */
  static final long MOST_BEHIND_NS = 250_000_000;

  /** Trials may lose this share of the time. */
  private static final double SHARE = 0.01;

  /** Besides, they may lose this much at the start, or after a long rest. */
  private static final double ALLOWANCE_NS = 400e6;

  /** A trial must win by this factor, since its one second may have had no fade. */
  private static final double MARGIN = 1.1;

  /**
   * A flow's start is slow, so until nodes move, a route is used for this long before another is
   * tried.
   */
  private static final double FIRST_USE_NS = 1.5e9;

  /** Each further sink adds this, since a sender may try each as the addressee of a shared copy. */
  private static final double FURTHER_SINK_NS = 0.7e9;

  /**
   * Where radios adapt their rate, a use as short as a fade may be wrong by as much as it shows.
   */
  private static final double FADE_NS = 60e6;

  /** At one fixed rate only the chance of loss is left, and a few packets even that out. */
  private static final double FIXED_RATE_NOISE_NS = 12e6;

  /** A goodput that has risen or fallen by this factor on one route shows that nodes have moved. */
  private static final double MOVED = 1.6;

  /** What the map says of routes, in packets per nanosecond. */
  interface Promise {
    double rate(Route route);

    /** The rate if the source's radio has yet to find its speed on the route's first link. */
    double ceiling(Route route);

    /** Whether the radios adapt their rate. */
    boolean adapts();
  }

  /** The route to go back to, and how the flow stood when it left that. */
  private record Trial(Route fallback, double packets, long receiptGapNs) {}

  private final TrackRecords records = new TrackRecords();
  private final boolean atStart;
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

  /** {@code atStart} says whether the route is that of the flow's first search. */
  Trials(Route first, boolean atStart, long nowNs) {
    this.atStart = atStart;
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

  /** What the route in use has lately carried, in packets per nanosecond; 0 until that is known. */
  double rate() {
    return goodput.rate();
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
   * @param candidates the routes that the map suggests
   */
  Route choose(List<Route> candidates, Promise promise, long nowNs) {
    if (trial != null) {
      judge(trial, promise, nowNs);
    } else if (goodput.isKnown() && records.usedNs(route) > leastUseNs()) {
      firstRate = firstRate == 0 && goodput.isSteady() ? goodput.rate() : firstRate;
      ToDoubleFunction<Route> scaled = scaledBy(route, promise);
      double toBeat = MARGIN * records.likelyRate(route, scaled.applyAsDouble(route), nowNs);
      double noiseNs = promise.adapts() ? FADE_NS : FIXED_RATE_NOISE_NS;
      ToDoubleFunction<Route> hope = each -> hope(each, scaled.applyAsDouble(each), noiseNs, nowNs);
      candidates.stream()
          .filter(each -> !each.equals(route) && hope.applyAsDouble(each) > toBeat)
          .max(Comparator.comparingDouble(hope))
          .ifPresent(each -> begin(each, nowNs));
    }
    return route;
  }

  private double leastUseNs() {
    return atStart ? FIRST_USE_NS + FURTHER_SINK_NS * (route.sinks().size() - 1) : 0;
  }

  /**
   * Until earlier trials are paid for, only a route that has already done clearly better has any.
   */
  private double hope(Route other, double promised, double noiseNs, long nowNs) {
    if (nowNs >= paidNs) {
      return records.hopedRate(other, promised, noiseNs, nowNs);
    }
    return records.rate(other) == 0 ? 0 : records.likelyRate(other, promised, nowNs) / MARGIN;
  }

  /**
   * The map's promises, in the light of a route that has been used. Where one route beats the map,
   * the others may too. Where it falls short, half of the cause is taken to be common to all. A
   * route that has been tried must beat the known one by its own record, and at the start, one
   * whose ceiling would win is taken to match it.
   */
  private ToDoubleFunction<Route> scaledBy(Route known, Promise promise) {
    double rate = records.rate(known);
    double ratio = rate / promise.rate(known);
    double scale = Math.max(ratio, Math.sqrt(ratio));
    return each -> {
      double promised = scale * promise.rate(each);
      if (each.equals(known)) {
        return promised;
      }
      // A ceiling is not scaled up, since the known route may just have come nearer to its own.
      if (atStart && Math.min(1, scale) * promise.ceiling(each) > MARGIN * rate) {
        promised = Math.max(promised, rate);
      }
      return records.rate(each) > 0 ? Math.min(promised, rate) : promised;
    };
  }

  private void begin(Route candidate, long nowNs) {
    trial = new Trial(route, packets, goodput.receiptGapNs());
    use(candidate, nowNs);
  }

  private void judge(Trial running, Promise promise, long nowNs) {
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
    LOG.debug(
        "a trial carried {} packets a second, against {}",
        Math.round(1e9 * records.rate(route)),
        Math.round(1e9 * toBeat));
    trial = null;
    ToDoubleFunction<Route> scaled = scaledBy(running.fallback, promise);
    ToDoubleFunction<Route> likely =
        each -> records.likelyRate(each, scaled.applyAsDouble(each), nowNs);
    if (!goodput.isKnown()
        || likely.applyAsDouble(route) < likely.applyAsDouble(running.fallback)) {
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
