package batsnet.internal.route;

import batsnet.internal.wire.Route;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** What each route has carried, over all the times that a flow has used it. */
final class TrackRecords {
  private static final int MAX_ROUTES = 64;

  /** What a route has carried fades by a factor of e in this much further use. */
  private static final double MEMORY_NS = 10e9;

  /** It fades as much while the route goes unused for this long. */
  private static final double DOUBT_NS = 60e9;

  /** What the map promises of a route counts as much as a use of this length. */
  private static final double PROMISE_NS = 300e6;

  private record Total(double packets, double durationNs, long usedNs) {}

  /** In order of use, so that the first is the one to forget. */
  private final Map<Route, Total> records = new LinkedHashMap<>();

  void add(Route route, double packets, long durationNs, long nowNs) {
    Total old = Objects.requireNonNullElse(records.remove(route), new Total(0, 0, nowNs));
    if (records.size() == MAX_ROUTES) {
      records.remove(records.keySet().iterator().next());
    }
    double kept = Math.exp(-durationNs / MEMORY_NS);
    records.put(
        route, new Total(kept * old.packets + packets, kept * old.durationNs + durationNs, nowNs));
  }

  /** In packets per nanosecond; 0 if it has not been used. */
  double rate(Route route) {
    Total record = records.get(route);
    return record == null ? 0 : record.packets / record.durationNs;
  }

  /** For how long a route has been used, as far as that still counts. */
  double usedNs(Route route) {
    Total record = records.get(route);
    return record == null ? 0 : record.durationNs;
  }

  /** What a route is likely to carry, when the map's promise counts as much as a short use. */
  double likelyRate(Route route, double promised, long nowNs) {
    Total record = aged(route, nowNs);
    return (record.packets + promised * PROMISE_NS) / (record.durationNs + PROMISE_NS);
  }

  /**
   * The most that it may well carry.
   *
   * @param noiseNs the length of a use that may be wrong by as much as it shows
   */
  double hopedRate(Route route, double promised, double noiseNs, long nowNs) {
    return likelyRate(route, promised, nowNs)
        * (1 + Math.sqrt(noiseNs / (aged(route, nowNs).durationNs + PROMISE_NS)));
  }

  private Total aged(Route route, long nowNs) {
    Total record = records.getOrDefault(route, new Total(0, 0, nowNs));
    double kept = Math.exp((record.usedNs - nowNs) / DOUBT_NS);
    return new Total(kept * record.packets, kept * record.durationNs, nowNs);
  }
}
