package batsnet.internal.cli.web;

import batsnet.internal.http.MetricSet;
import batsnet.internal.http.Request;
import batsnet.internal.map.view.NetworkView;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * What one kind of node serves beyond its {@link Overview}. All of it runs on the server's thread.
 */
public interface Details {
  /** Those of a node that has no more to show. */
  Details NONE = new Details() {};

  /** What {@link #sample} has found. A capacity that is not known is 0. */
  record Rates(long goodputBps, long capacityBps, long replans) {}

  /** Takes the view of each second. {@code atSinks} is the goodput, if the sinks have told it. */
  default Rates sample(NetworkView view, OptionalLong atSinks, long ms) {
    return new Rates(atSinks.orElse(0), 0, 0);
  }

  /** Further fields of the status. */
  default List<Record> status(Overview overview) {
    return List.of();
  }

  default void addMetrics(Overview overview, MetricSet metrics) {}

  /** The routes that change something, by path. Each is answered with the status. */
  default Map<String, Consumer<Request>> changes() {
    return Map.of();
  }

  /** The true loss of each link that is emulated, by its label. */
  default Map<String, Double> emulatedLoss() {
    return Map.of();
  }
}
