package batsnet.internal.cli.web;

import static batsnet.internal.http.MetricSet.by;

import batsnet.internal.http.MetricSet;
import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The metrics that every node has, in Prometheus's base units. */
final class NetworkMetrics {
  private NetworkMetrics() {}

  static void add(Overview overview, MetricSet all) {
    NetworkView view = overview.network();
    Map<String, Long> dropped = overview.droppedPackets();
    all.counter(
        "dropped_packets",
        "Packets that went no further.",
        by("reason", dropped.keySet(), dropped::get));
    all.gauge(
        "health",
        "1 for how the flows fare.",
        by("health", List.of(Health.values()), each -> each == view.health() ? 1 : 0));
    all.gauge(
        "node_up",
        "1 while a node answers.",
        of(
            view.nodes(),
            node -> Labels.of("node", node.name()),
            (NodeRow node) -> node.answers() ? 1 : 0));
    addLinks(view.links(), all);
    addFlows(view.flows(), all);
  }

  private static void addLinks(List<LinkRow> links, MetricSet all) {
    Function<LinkRow, Labels> ends = link -> Labels.of("from", link.from(), "to", link.to());
    all.gauge(
        "link_loss_ratio",
        "Loss in the last seconds; 1 for a silent link.",
        of(links, ends, LinkRow::loss));
    all.gauge(
        "link_rate_bytes_per_second",
        "What a link carries at most.",
        of(links, ends, link -> orNaN(link.rateBps()) / 8));
    all.gauge(
        "link_age_seconds",
        "The time since a packet crossed a link.",
        of(links, ends, LinkRow::ageSeconds));
  }

  private static void addFlows(List<FlowRow> flows, MetricSet all) {
    Function<FlowRow, Labels> row =
        flow ->
            Labels.of(
                "flow",
                flow.id(),
                "kind",
                flow.kind(),
                "stream",
                Objects.toString(flow.stream(), ""),
                "sink",
                Objects.toString(flow.sink(), ""));
    all.counter(
        "flow_delivered_bytes",
        "Content that a sink has got.",
        of(flows, row, flow -> orNaN(flow.deliveredBytes())));
    all.counter(
        "flow_late_datagrams",
        "Datagrams that missed their deadline at a sink.",
        of(flows, row, flow -> orNaN(flow.late())));
    all.gauge(
        "flow_in_time_ratio",
        "The share of the last seconds' datagrams that met their deadline.",
        of(flows, row, FlowRow::inTime));
    Map<Labels, Double> delays =
        of(
            flows,
            row.andThen(labels -> labels.add("percentile", "50")),
            flow -> flow.delayP50Ms() / 1000);
    delays.putAll(
        of(
            flows,
            row.andThen(labels -> labels.add("percentile", "99")),
            flow -> flow.delayP99Ms() / 1000));
    all.gauge(
        "flow_delay_seconds", "The delay of the last five to ten seconds of arrivals.", delays);
  }

  /** Leaves out what is not known. */
  private static <T> Map<Labels, Double> of(
      List<T> rows, Function<T, Labels> labels, ToDoubleFunction<T> value) {
    Map<Labels, Double> values = new HashMap<>();
    rows.forEach(row -> values.put(labels.apply(row), value.applyAsDouble(row)));
    values.values().removeIf(each -> each.isNaN());
    return values;
  }

  private static double orNaN(@Nullable Long value) {
    return value == null ? Double.NaN : value;
  }
}
