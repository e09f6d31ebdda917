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

  /** A route may have become twice as fast once it has not been used for this long. */
  private static final double DOUBT_NS = 60e9;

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

  boolean has(Route route) {
    return records.containsKey(route);
  }

  /** In packets per nanosecond; 0 if it has not been used. */
  double rate(Route route) {
    Total record = records.get(route);
    return record == null ? 0 : record.packets / record.durationNs;
  }

  /** The rate that it may have by now. */
  double hope(Route route, long nowNs) {
    Total record = records.get(route);
    return record == null ? 0 : rate(route) * (1 + (nowNs - record.usedNs) / DOUBT_NS);
  }
}
