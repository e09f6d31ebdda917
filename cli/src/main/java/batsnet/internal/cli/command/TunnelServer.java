package batsnet.internal.cli.command;

import static batsnet.internal.http.MetricSet.by;
import static batsnet.internal.http.MetricSet.only;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import batsnet.internal.http.HttpServer;
import batsnet.internal.http.MetricSet;
import batsnet.internal.http.Resource;
import batsnet.internal.http.Response;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.end.StreamSnapshot;
import batsnet.internal.tunnel.end.TunnelSnapshot;
import batsnet.tunnel.Tunnel;
import io.prometheus.metrics.model.snapshots.Labels;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** Serves the counts of one end of a tunnel over HTTP. Nothing can be changed through it. */
final class TunnelServer {
  private TunnelServer() {}

  static HttpServer start(InetSocketAddress address, Tunnel tunnel) {
    Resource status = route(tunnel, Response::json);
    Map<String, Resource> routes =
        Map.of(
            "/",
            status,
            "/status",
            status,
            "/metrics",
            route(tunnel, TunnelServer::metrics),
            "/healthz",
            route(tunnel, any -> Response.line(OK, "ok")));
    HttpServer server = new HttpServer(address, null, routes);
    LoggerFactory.getLogger(TunnelServer.class)
        .info("serving /status and /metrics at http://{}/", Peers.name(server.address()));
    return server;
  }

  private static Resource route(Tunnel tunnel, Function<TunnelSnapshot, Response> answer) {
    return Resource.get(
        request -> {
          try {
            return answer.apply((TunnelSnapshot) tunnel.status());
          } catch (IllegalStateException stopped) {
            return Response.line(SERVICE_UNAVAILABLE, "the tunnel has stopped");
          }
        });
  }

  private static Response metrics(TunnelSnapshot status) {
    MetricSet all = new MetricSet();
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
    all.counter(
        "dropped_packets",
        "Packets that went no further.",
        by("reason", status.droppedPackets().keySet(), status.droppedPackets()::get));
    addStreams(all, status.streams());
    return all.response();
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
