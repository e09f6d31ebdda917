package batsnet.internal.http;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.core.BadInputException;
import batsnet.internal.text.Names;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a request past the guard to its route. */
final class ResourceHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ResourceHandler.class);

  private final Guard guard;
  private final Map<String, Resource> routes;
  private boolean bugLogged;

  ResourceHandler(Guard guard, Map<String, Resource> routes) {
    this.guard = guard;
    this.routes = Map.copyOf(routes);
  }

  Response answer(FullHttpRequest request) {
    if (request.decoderResult().isFailure()) {
      return Response.line(BAD_REQUEST, "the request is not HTTP, or its head is too long")
          .with(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    }
    try {
      return guard.refuseRead(request).orElseGet(() -> route(request));
    } catch (BadInputException e) {
      return Response.line(BAD_REQUEST, String.valueOf(e.getMessage()));
    } catch (RuntimeException bug) {
      // Log the trace only once, since a page repeats its request every second.
      if (!bugLogged) {
        bugLogged = true;
        LOG.error("an HTTP request met a bug; please report this trace", bug);
      }
      return Response.line(INTERNAL_SERVER_ERROR, "the request met a bug; see the log");
    }
  }

  private Response route(FullHttpRequest request) {
    var uri = new QueryStringDecoder(request.uri());
    Resource route = routes.get(uri.rawPath());
    if (route == null) {
      return Response.line(
          NOT_FOUND, "no such page" + Names.suggestion(uri.rawPath(), routes.keySet()));
    }
    List<String> methods = route.changes() ? List.of("POST") : List.of("GET", "HEAD");
    if (!methods.contains(request.method().name())) {
      return Response.line(METHOD_NOT_ALLOWED, "use " + methods.get(0))
          .with(HttpHeaderNames.ALLOW, String.join(", ", methods));
    }
    Optional<Response> refusal = route.changes() ? guard.refuseChange(request) : Optional.empty();
    return refusal.orElseGet(
        () -> route.handler().apply(new Request(query(uri), request.content().toString(UTF_8))));
  }

  private static Map<String, List<String>> query(QueryStringDecoder uri) {
    try {
      return uri.parameters();
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the query has a broken percent escape");
    }
  }
}
