package batsnet.internal.cli.web;

import static batsnet.internal.http.MetricSet.by;
import static batsnet.internal.http.MetricSet.only;

import batsnet.internal.http.MetricSet;
import batsnet.internal.tunnel.end.StreamSnapshot;
import batsnet.internal.tunnel.end.TunnelSnapshot;
import batsnet.tunnel.Tunnel;
import io.prometheus.metrics.model.snapshots.Labels;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The counts of one end of a tunnel. */
public record TunnelDetails(Tunnel tunnel) implements Details {
  @Override
  public List<Record> status(Overview overview) {
    return List.of((TunnelSnapshot) tunnel.status());
  }

  @Override
  public void addMetrics(Overview overview, MetricSet all) {
    TunnelSnapshot status = (TunnelSnapshot) tunnel.status();
    all.gauge("tunnel_peers", "Far ends that answer.", only(status.peers()));
    all.counter("tunnel_offered_datagrams", "Sent into the tunnel here.", only(status.offered()));
    all.counter("tunnel_dropped_datagrams", "Offered, and never sent.", only(status.dropped()));
    all.counter("tunnel_delivered_datagrams", "Came out in time.", only(status.delivered()));
    all.counter("tunnel_delivered_bytes", "Their payload.", only(status.deliveredBytes()));
    all.counter("tunnel_repaired_datagrams", "Lost, and still delivered.", only(status.repaired()));
    all.counter("tunnel_late_datagrams", "Missed their deadline.", only(status.late()));
    Map<String, Double> delays =
        Map.of("50", status.delayP50Ms() / 1000, "99", status.delayP99Ms() / 1000);
    all.gauge(
        "tunnel_delay_seconds",
        "The delay of the last five to ten seconds of arrivals.",
        by("percentile", delays.keySet(), delays::get));

    addStreams(all, status.streams());
  }

  private static void addStreams(MetricSet all, List<StreamSnapshot> streams) {
    Map<String, StreamSnapshot> named =
        streams.stream().collect(Collectors.toMap(StreamSnapshot::name, each -> each));
    Function<Function<StreamSnapshot, Number>, Map<Labels, Double>> each =
        value -> by("stream", named.keySet(), name -> value.apply(named.get(name)));
    all.gauge(
        "stream_peers", "Far ends of a stream that answer.", each.apply(StreamSnapshot::peers));
    all.counter(
        "stream_offered_datagrams",
        "Sent into a stream here.",
        each.apply(StreamSnapshot::offered));
    all.counter(
        "stream_dropped_datagrams",
        "Offered, and never sent.",
        each.apply(StreamSnapshot::dropped));
    all.counter(
        "stream_delivered_datagrams", "Came out in time.", each.apply(StreamSnapshot::delivered));
    all.counter(
        "stream_delivered_bytes", "Their payload.", each.apply(StreamSnapshot::deliveredBytes));
    all.counter(
        "stream_late_datagrams", "Missed their deadline.", each.apply(StreamSnapshot::late));
  }
}
