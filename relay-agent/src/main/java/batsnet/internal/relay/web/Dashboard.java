package batsnet.internal.relay.web;

import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.http.Access;
import batsnet.internal.http.HttpServer;
import batsnet.internal.http.Request;
import batsnet.internal.http.Resource;
import batsnet.internal.http.Response;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.text.Json;
import batsnet.internal.text.Names;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import java.net.InetSocketAddress;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves one relay over HTTP. All its state belongs to the server's thread. */
public final class Dashboard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dashboard.class);

  private final MonitoredRelay relay;
  private final @Nullable LossControls links;
  private final Access access;
  private final History history = new History();
  private final long startNs = System.nanoTime();
  private final HttpServer server;

  private Dashboard(
      InetSocketAddress address,
      @Nullable String token,
      MonitoredRelay relay,
      @Nullable LossControls links) {
    this.relay = relay;
    this.links = links;
    this.access = Access.of(address, token);
    this.server = new HttpServer(address, token, routes());
  }

  /**
   * Starts to serve a relay that is already running, so its first packet waits for none of this.
   *
   * @param token what a client must send to make changes; see {@link Access}
   * @param links the testbed's, or null for real ones
   * @throws BadInputException if the address cannot be used
   */
  public static Dashboard start(
      InetSocketAddress address,
      @Nullable String token,
      MonitoredRelay relay,
      @Nullable LossControls links) {
    var dashboard = new Dashboard(address, token, relay, links);
    dashboard.server.repeat(History.PERIOD, dashboard::sample);
    dashboard.announce();
    return dashboard;
  }

  /** The address that the server listens on, with the port that it got. */
  public InetSocketAddress address() {
    return server.address();
  }

  /** Stops serving, and leaves the relay running. */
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
    if (access == Access.READ_ONLY) {
      LOG.warn("HTTP is read-only: beyond loopback, changes need --http-token");
    }
  }

  private Map<String, Resource> routes() {
    Map<String, Resource> routes = new HashMap<>(Assets.ROUTES);
    routes.put("/status", Resource.get(live(request -> Response.json(status()))));
    routes.put("/metrics", Resource.get(live(request -> Metrics.of(status()))));
    routes.put("/healthz", Resource.get(live(request -> health())));
    routes.put("/history", Resource.get(this::history));
    routes.put("/settings", Resource.post(live(this::steer)));
    LossControls emulated = links;
    if (emulated != null) {
      routes.put("/links", Resource.post(live(request -> moveLinks(request, emulated))));
    }
    return routes;
  }

  /** For a handler that calls the relay, which throws once it has stopped. */
  private static Function<Request, Response> live(Function<Request, Response> handler) {
    return request -> {
      try {
        return handler.apply(request);
      } catch (IllegalStateException stopped) {
        return Response.line(SERVICE_UNAVAILABLE, "the relay has stopped");
      }
    };
  }

  private void sample() {
    long ms = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNs);
    history.add(ms, relay.status(), emulatedLoss());
  }

  private Status status() {
    return Status.of(relay, history.goodputBps(), emulatedLoss(), access);
  }

  private @Nullable PerLink emulatedLoss() {
    return links == null ? null : links.loss().get();
  }

  /** Healthy means that the relay's own thread answers. */
  private Response health() {
    relay.status();
    return Response.line(OK, "ok");
  }

  private Response history(Request request) {
    long afterMs = request.parameter("after").map(Units::number).orElse(0.0).longValue();
    return Response.json(history.after(afterMs));
  }

  private Response steer(Request request) {
    List<Map.Entry<String, String>> changes = Json.members(request.body());
    // A trial run here keeps refusals, and the loading of the parsers, off the relay's thread.
    Steering.check(changes);
    if (!changes.isEmpty()) {
      relay.change(settings -> Steering.apply(changes, settings));
    }
    return Response.json(status());
  }

  private Response moveLinks(Request request, LossControls emulated) {
    Map<Link, Double> losses = new EnumMap<>(Link.class);
    for (Map.Entry<String, String> member : Json.members(request.body())) {
      losses.put(Names.constant(Link.class, member.getKey()), Units.probability(member.getValue()));
    }
    losses.forEach(emulated.setLoss()::accept);
    return Response.json(status());
  }
}
