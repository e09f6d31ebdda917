package batsnet.internal.relay.web;

import static java.util.stream.Collectors.toMap;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.http.Response;
import batsnet.relay.Policy;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One status in Prometheus's text format, and in its base units: bytes and ratios. */
final class Metrics {
  private static final String PREFIX = "batsnet_";

  private final MetricSnapshots.Builder all = MetricSnapshots.builder();

  private Metrics() {}

  static Response of(Status status) {
    var metrics = new Metrics();
    metrics.addTraffic(status);
    metrics.addLinks(status);
    metrics.addPlan(status);
    var writer = PrometheusTextFormatWriter.create();
    var text = new ByteArrayOutputStream();
    try {
      writer.write(text, metrics.all.build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Response.of(writer.getContentType(), text.toByteArray());
  }

  private void addTraffic(Status status) {
    gauge("transfers", "Transfers under way.", only(status.transfers()));
    counter("received_packets", "Coded packets from sources.", only(status.packetsReceived()));
    counter("sent_packets", "Coded packets toward the sink.", only(status.packetsSent()));
    counter("delivered_bytes", "Payload that was new to the sink.", only(status.deliveredBytes()));
    counter(
        "dropped_packets",
        "Packets that went no further.",
        by("reason", status.dropped().keySet(), status.dropped()::get));
    gauge("rate_bytes_per_second", "The cap on sending.", only(status.rateBps() / 8.0));
    gauge(
        "capacity_bytes_per_second",
        "The cut-set bound on payload at the measured losses.",
        only(status.capacityBps() / 8.0));
  }

  private void addLinks(Status status) {
    gauge("loss_ratio", "Measured loss.", byLink(status.measuredLoss()));
    gauge("pinned_loss_ratio", "The loss to plan with, if pinned.", byLink(status.pinnedLoss()));
    gauge("burst_packets", "The mean run of lost packets.", byLink(status.measuredBurst()));
    gauge("omega", "The slots that a source's packet takes.", only(status.omega()));
    gauge(
        "reports_stale",
        "1 while data flows but the sink's reports have stopped.",
        only(status.reportsStale() ? 1 : 0));
  }

  private void addPlan(Status status) {
    List<Integer> ranks = IntStream.range(0, status.t().size()).boxed().toList();
    gauge("t_packets", "Recoded packets for a batch.", by("rank", ranks, status.t()::get));
    gauge("t_avg_packets", "The plan's mean of recoded packets per batch.", only(status.tAvg()));
    gauge("pinned_t_avg_packets", "The mean to plan for, if pinned.", only(status.pinnedTAvg()));
    counter("replans", "The t-vectors computed.", only(status.replans()));
    gauge(
        "policy",
        "1 for the policy in force.",
        by("policy", EnumSet.allOf(Policy.class), each -> each == status.policy() ? 1 : 0));
    gauge(
        "objective",
        "1 for the objective in force.",
        by(
            "objective",
            EnumSet.allOf(Objective.class),
            each -> each == status.objective() ? 1 : 0));
  }

  /** A value that is NaN is left out, which is how Prometheus says that there is none. */
  private void gauge(String name, String help, Map<Labels, Double> values) {
    var gauge = GaugeSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) -> {
          if (!value.isNaN()) {
            gauge.dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
          }
        });
    all.metricSnapshot(gauge.build());
  }

  /** The writer adds "_total" to the name. */
  private void counter(String name, String help, Map<Labels, Double> values) {
    var counter = CounterSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
    all.metricSnapshot(counter.build());
  }

  private static Map<Labels, Double> only(Number value) {
    return Map.of(Labels.EMPTY, value.doubleValue());
  }

  private static Map<Labels, Double> byLink(PerLink figure) {
    return by("link", EnumSet.allOf(Link.class), figure::get);
  }

  private static <K> Map<Labels, Double> by(
      String label, Collection<K> keys, Function<K, Number> value) {
    return keys.stream()
        .collect(
            toMap(key -> Labels.of(label, key.toString()), key -> value.apply(key).doubleValue()));
  }
}
