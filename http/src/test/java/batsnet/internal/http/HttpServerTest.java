package batsnet.internal.http;

import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HttpServerTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  private final AtomicInteger handled = new AtomicInteger();
  private final Map<String, Resource> routes =
      Map.of(
          "/hello", Resource.get(request -> reply(request.parameter("to").orElse("all"))),
          "/length", Resource.post(request -> reply(request.body().length())),
          "/large", Resource.get(request -> Response.of("text/plain", large())),
          "/picky", Resource.get(request -> fail(new BadInputException("not that"))));
  private final HttpServer server = new HttpServer(ANY_PORT, null, routes);

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aRouteAnswersUnderAStrictContentPolicy() throws IOException {
    assertThat(exchange("GET /hello?to=you HTTP/1.0\r\n\r\n"))
        .startsWith("HTTP/1.1 200")
        .contains("default-src 'none'", "frame-ancestors 'none'", "nosniff")
        .endsWith("\r\n\r\nyou\n");
    assertThat(exchange("HEAD /hello HTTP/1.0\r\n\r\n"))
        .contains("content-length: 4")
        .endsWith("\r\n\r\n");
  }

  @Test
  void eachMistakeGetsItsStatusAndCause() throws IOException {
    assertThat(exchange("GET /helo HTTP/1.0\r\n\r\n")).contains(" 404 ", "did you mean '/hello'");
    assertThat(exchange("GET /length HTTP/1.0\r\n\r\n")).contains(" 405 ", "allow: POST");
    assertThat(exchange("GET /picky HTTP/1.0\r\n\r\n")).contains(" 400 ").endsWith("not that\n");
    assertThat(exchange("GET /hello?to=%zz HTTP/1.0\r\n\r\n")).contains(" 400 ", "escape");
    assertThat(exchange("hello there\r\n\r\n")).contains(" 400 ", "not HTTP");
    assertThat(handled).hasValue(0);
  }

  @Test
  void theGuardStandsBeforeEveryRoute() throws IOException {
    assertThat(exchange("GET /hello HTTP/1.0\r\nHost: site.example\r\n\r\n")).contains(" 403 ");
    assertThat(exchange(post("Origin: http://site.example\r\nContent-Length: 0", "")))
        .contains(" 403 ");
    assertThat(handled).hasValue(0);
  }

  @Test
  void aBodyOrAHeadBeyondItsLimitIsRefused() throws IOException {
    int limit = HttpServer.MAX_BODY_BYTES;
    assertThat(exchange(post("Content-Length: " + limit, "x".repeat(limit))))
        .endsWith(limit + "\n");
    assertThat(exchange(post("Content-Length: " + (limit + 1), ""))).contains(" 413 ");
    String chunk = Integer.toHexString(limit) + "\r\n" + "x".repeat(limit) + "\r\n";
    assertThat(exchange(post("Transfer-Encoding: chunked", chunk + "1\r\nx\r\n")))
        .contains(" 413 ");
    assertThat(exchange(post("Cookie: " + "x".repeat(HttpServer.MAX_HEADER_BYTES), "")))
        .contains(" 400 ");
    assertThat(handled).hasValue(1);
  }

  @Test
  void aNewcomerTakesThePlaceOfTheLongestSilent() throws IOException {
    List<Socket> idle = new ArrayList<>();
    try {
      while (idle.size() < HttpServer.MAX_CONNECTIONS) {
        idle.add(connect());
      }
      assertThat(exchange("GET /hello HTTP/1.0\r\n\r\n")).contains(" 200 ");
      assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
      assertThat(exchange(idle.get(1), "GET /hello HTTP/1.0\r\n\r\n")).contains(" 200 ");
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void aClientThatAsksWithoutReadingIsCutOff() throws IOException {
    try (Socket greedy = connect()) {
      greedy.getOutputStream().write("GET /large HTTP/1.1\r\n\r\n".repeat(80).getBytes(UTF_8));
      while (handled.get() == 0) {
        Thread.onSpinWait();
      }
      // The server has one thread, so this is answered after all that it took of the above.
      assertThat(exchange("GET /hello HTTP/1.0\r\n\r\n")).contains(" 200 ");
      assertThat(handled.get()).isLessThan(40);
    }
  }

  @Test
  void onlyAWholeRequestPutsOffTheDeadline() {
    var router = new ResourceHandler(new Guard(ANY_PORT, null), routes);
    var channel = new EmbeddedChannel();
    channel.freezeTime();
    var connection = new Connection(router, new HashSet<>());
    channel.pipeline().addLast(new HttpServerCodec(), new HttpObjectAggregator(1), connection);
    channel.pipeline().fireChannelActive();
    Duration almost = HttpServer.REQUEST_TIMEOUT.minusSeconds(1);
    for (String bytes : List.of("GET /hello HTTP/1.1\r\n\r\n", "GET /hel")) {
      channel.advanceTimeBy(almost.toSeconds(), TimeUnit.SECONDS);
      channel.runPendingTasks();
      assertThat(channel.isOpen()).isTrue();
      channel.writeInbound(Unpooled.copiedBuffer(bytes, UTF_8));
    }
    channel.advanceTimeBy(1, TimeUnit.SECONDS);
    channel.runPendingTasks();
    assertThat(channel.isOpen()).isFalse();
    channel.finishAndReleaseAll();
  }

  @Test
  void aPortIsRefusedWhileTakenAndFreeOnceClosed() {
    assertThatThrownBy(() -> new HttpServer(server.address(), null, routes))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("cannot serve HTTP on 127.0.0.1:" + server.address().getPort());
    server.close();
    try (var next = new HttpServer(server.address(), null, routes)) {
      assertThat(next.address()).isEqualTo(server.address());
    }
  }

  private Response reply(Object text) {
    handled.incrementAndGet();
    return Response.line(OK, text.toString());
  }

  private byte[] large() {
    handled.incrementAndGet();
    return new byte[1 << 20];
  }

  private static Response fail(RuntimeException cause) {
    throw cause;
  }

  private static String post(String headers, String body) {
    return "POST /length HTTP/1.1\r\nConnection: close\r\nContent-Type: application/json\r\n"
        + (headers + "\r\n\r\n" + body);
  }

  private Socket connect() throws IOException {
    return new Socket(server.address().getAddress(), server.address().getPort());
  }

  private String exchange(String request) throws IOException {
    try (Socket socket = connect()) {
      return exchange(socket, request);
    }
  }

  private static String exchange(Socket socket, String request) throws IOException {
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}
