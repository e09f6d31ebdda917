package batsnet.internal.cli.web;

import static io.netty.handler.codec.http.HttpResponseStatus.CONFLICT;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import batsnet.internal.http.Access;
import batsnet.internal.http.HttpServer;
import batsnet.internal.http.MetricSet;
import batsnet.internal.http.Request;
import batsnet.internal.http.Resource;
import batsnet.internal.http.Response;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves one node over HTTP. All its state belongs to the server's thread. */
public final class Dashboard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dashboard.class);

  /** An idle node follows the network for this long after a request for its status. */
  private static final Duration AFTER_REQUEST = Duration.ofSeconds(10);

  /** One that has a flow does so all the time, so that its metrics are current. */
  private static final Duration AFTER_FLOW = Duration.ofSeconds(5);

  private final Mapped node;
  private final Details details;
  private final Access access;
  private final History history = new History();
  private final long startNs = System.nanoTime();
  private final HttpServer server;

  private Dashboard(
      InetSocketAddress address, @Nullable String token, Mapped node, Details details) {
    this.node = node;
    this.details = details;
    this.access = Access.of(address, token);
    this.server = new HttpServer(address, token, routes());
  }

  /**
   * Starts to serve a node that is already running, so its first packet waits for none of this.
   *
   * @param token what a client must send to make changes; see {@link Access}
   * @throws BadInputException if the address cannot be used
   */
  public static Dashboard start(
      InetSocketAddress address, @Nullable String token, Mapped node, Details details) {
    var dashboard = new Dashboard(address, token, node, details);
    dashboard.server.repeat(History.PERIOD, dashboard::sample);
    dashboard.announce();
    return dashboard;
  }

  /** The address that the server listens on, with the port that it got. */
  public InetSocketAddress address() {
    return server.address();
  }

  /** Stops serving, and leaves the node running. */
  @Override
  public void close() {
    server.close();
  }

  private void announce() {
    if (address().getAddress().isAnyLocalAddress()) {
      // Browsers refuse to open 0.0.0.0.
      LOG.info("watch at http://127.0.0.1:{}/ or any address of this host", address().getPort());
    } else {
      LOG.info("watch at http://{}/", Peers.name(address()));
    }
    if (access == Access.READ_ONLY && !details.changes().isEmpty()) {
      LOG.warn("HTTP is read-only: beyond loopback, changes need --http-token");
    }
  }

  private Map<String, Resource> routes() {
    Map<String, Resource> routes = new HashMap<>(Assets.ROUTES);
    routes.put("/status", Resource.get(live(request -> status())));
    routes.put("/metrics", Resource.get(live(request -> metrics())));
    routes.put("/healthz", Resource.get(live(request -> health())));
    routes.put("/history", Resource.get(this::history));
    details
        .changes()
        .forEach(
            (path, change) ->
                routes.put(path, Resource.post(live(request -> change(change, request)))));
    return routes;
  }

  /** For a handler that calls the node, which throws once it has stopped. */
  private static Function<Request, Response> live(Function<Request, Response> handler) {
    return request -> {
      try {
        return handler.apply(request);
      } catch (IllegalStateException stopped) {
        return Response.line(SERVICE_UNAVAILABLE, "the node has stopped");
      }
    };
  }

  private void sample() {
    long ms = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs);
    NetworkView view =
        node.askMapper(mapper -> mapper.isBusy() ? mapper.watch(AFTER_FLOW, false) : mapper.view());
    history.add(ms, details.sample(view, view.goodputBps(), ms), view, details.emulatedLoss());
  }

  private Overview overview(NetworkView view) {
    return new Overview(
        view.self().name(),
        view.self().roles(),
        access,
        history.goodputBps(),
        node.askMapper(Mapper::dropped),
        view);
  }

  private Response status() {
    Overview overview = overview(node.askMapper(mapper -> mapper.watch(AFTER_REQUEST, false)));
    return Response.json(
        Stream.concat(details.status(overview).stream(), Stream.of(overview)).toList());
  }

  private Response metrics() {
    Overview overview = overview(node.askMapper(Mapper::view));
    MetricSet metrics = new MetricSet();
    NetworkMetrics.add(overview, metrics);
    details.addMetrics(overview, metrics);
    return metrics.response();
  }

  private Response change(Consumer<Request> change, Request request) {
    try {
      change.accept(request);
      return status();
    } catch (Steering.OutdatedException e) {
      return Response.line(
          CONFLICT, "the settings were changed elsewhere meanwhile; look at them, and apply again");
    }
  }

  /** Healthy means that the node's own thread answers. */
  private Response health() {
    node.askMapper(Mapper::isBusy);
    return Response.line(OK, "ok");
  }

  private Response history(Request request) {
    long afterMs = request.parameter("after").map(Units::number).orElse(0.0).longValue();
    return Response.json(history.after(afterMs));
  }
}
