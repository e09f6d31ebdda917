package batsnet.internal.cli.web;

import static batsnet.internal.http.MetricSet.by;
import static batsnet.internal.http.MetricSet.only;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.http.MetricSet;
import batsnet.relay.Policy;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A relay's status as metrics, in Prometheus's base units: bytes and ratios. */
final class RelayMetrics {
  private final MetricSet all;

  private RelayMetrics(MetricSet all) {
    this.all = all;
  }

  static void add(Status status, MetricSet all) {
    var metrics = new RelayMetrics(all);
    metrics.addTraffic(status);
    metrics.addLinks(status);
    metrics.addPlan(status);
  }

  private void addTraffic(Status status) {
    all.gauge("transfers", "Transfers under way.", only(status.transfers()));
    all.counter(
        "received_packets",
        "Coded packets taken in, a tunnel's in both directions.",
        only(status.packetsReceived()));
    all.counter(
        "sent_packets",
        "Coded packets sent on, a tunnel's in both directions.",
        only(status.packetsSent()));
    all.counter(
        "delivered_bytes", "Payload that was new to the sink.", only(status.deliveredBytes()));

    all.gauge("hop", "The relay's place in its chain.", only(status.hop()));
    all.gauge("rate_bytes_per_second", "The rate in force.", only(status.rateBps() / 8.0));
    all.gauge(
        "rate_mode",
        "1 for auto, or for fixed if a cap is set.",
        oneOf("mode", Status.Mode.class, status.rateMode()));
    all.gauge(
        "rate_limit",
        "1 for what limits the rate now.",
        oneOf("limit", RateLimit.class, status.rateLimit()));
    all.gauge(
        "capacity_bytes_per_second",
        "The cut-set bound on payload at the measured losses; 0 if it is not known.",
        only(status.capacityBps() / 8.0));
  }

  private void addLinks(Status status) {
    all.gauge("loss_ratio", "Measured loss.", byLink(status.measuredLoss()));
    all.gauge(
        "pinned_loss_ratio", "The loss to plan with, if pinned.", byLink(status.pinnedLoss()));
    all.gauge("burst_packets", "The mean run of lost packets.", byLink(status.measuredBurst()));
    all.gauge(
        "loss_measured",
        "1 once packets have crossed a link; until then its loss is a guess.",
        byLink(PerLink.of(link -> status.isMeasured(link) ? 1 : 0)));
    all.gauge("omega", "The slots that a source's packet takes.", only(status.omega()));
    all.gauge(
        "reports_stale",
        "1 while data flows but the sink's reports have stopped.",
        only(status.reportsStale() ? 1 : 0));
  }

  private void addPlan(Status status) {
    List<Integer> ranks = IntStream.range(0, status.t().size()).boxed().toList();
    all.gauge("t_packets", "Recoded packets for a batch.", by("rank", ranks, status.t()::get));
    all.gauge(
        "t_avg_packets", "The plan's mean of recoded packets per batch.", only(status.tAvg()));
    all.gauge(
        "pinned_t_avg_packets", "The mean to plan for, if pinned.", only(status.pinnedTAvg()));
    all.counter("replans", "The t-vectors computed.", only(status.replans()));
    all.gauge(
        "policy", "1 for the policy in force.", oneOf("policy", Policy.class, status.policy()));
    all.gauge(
        "objective",
        "1 for the objective in force.",
        oneOf("objective", Objective.class, status.objective()));
  }

  private static <E extends Enum<E>> Map<Labels, Double> oneOf(
      String label, Class<E> type, @Nullable E current) {
    return by(label, EnumSet.allOf(type), each -> each == current ? 1 : 0);
  }

  private static Map<Labels, Double> byLink(PerLink figure) {
    return by("link", EnumSet.allOf(Link.class), figure::get);
  }
}
