package batsnet.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Addresses;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.ErrorMessages;
import batsnet.internal.cli.output.NodeStatus;
import batsnet.internal.text.Json;
import batsnet.internal.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says where a running node is, and the requests that go there. */
final class NodeClient {
  private static final int TIMEOUT_MS = 5000;

  /** The bound on an answer, far above the status of a network of 64 nodes. */
  private static final int MAX_ANSWER_BYTES = 2 << 20;

  @Settings.Variable
  @Option(
      names = "--http",
      paramLabel = "[ADDR:]PORT",
      defaultValue = "127.0.0.1:" + Addresses.HTTP_PORT,
      converter = Converters.Http.class,
      description = "The node's --http address (${DEFAULT-VALUE}); also BATSNET_HTTP.")
  private InetSocketAddress address;

  NodeStatus status() throws IOException {
    return ask("/status", null, null);
  }

  /**
   * Makes all the changes or none, and returns the status after them.
   *
   * @throws BadInputException if the relay refuses a value or the token
   */
  NodeStatus change(Map<String, String> changes, @Nullable String token) throws IOException {
    return ask("/settings", Json.of(changes), token);
  }

  private NodeStatus ask(String path, @Nullable String body, @Nullable String token)
      throws IOException {
    Answer answer;
    try {
      answer = exchange(path, body, token);
    } catch (IOException e) {
      throw new IOException(
          "no node answers at %s (%s); was it started with --http?"
              .formatted(authority(), Printable.of(ErrorMessages.of(e)).toLowerCase(Locale.ROOT)),
          e);
    }
    return switch (answer.code()) {
      case 200 -> NodeStatus.read(answer.text()).orElseThrow(this::notANode);
      case 400, 401, 403 -> throw new BadInputException(answer.cause());
      case 500, 503 -> throw new IOException(authority() + ": " + answer.cause());
      default ->
          throw body == null
              ? notANode()
              : new IOException("what answers at " + authority() + " is not a batsnet relay");
    };
  }

  private record Answer(int code, String text) {
    String cause() {
      return text.isBlank() ? "HTTP status " + code : Printable.of(text.strip());
    }
  }

  private Answer exchange(String path, @Nullable String body, @Nullable String token)
      throws IOException {
    // A proxy or a redirection would hand the token to someone else.
    var http =
        (HttpURLConnection)
            URI.create("http://" + authority() + path).toURL().openConnection(Proxy.NO_PROXY);
    http.setInstanceFollowRedirects(false);
    http.setConnectTimeout(TIMEOUT_MS);
    http.setReadTimeout(TIMEOUT_MS);
    if (token != null) {
      http.setRequestProperty("Authorization", "Bearer " + token);
    }
    if (body != null) {
      http.setRequestProperty("Content-Type", "application/json");
      http.setDoOutput(true);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int code = http.getResponseCode();
    try (InputStream in = code == 200 ? http.getInputStream() : http.getErrorStream()) {
      return new Answer(code, in == null ? "" : new String(in.readNBytes(MAX_ANSWER_BYTES), UTF_8));
    }
  }

  /**
   * The node's address in numbers, which it always accepts as Host. A wildcard address means this
   * machine.
   */
  private String authority() {
    InetAddress host = address.getAddress();
    String numbers = host.isAnyLocalAddress() ? "127.0.0.1" : host.getHostAddress();
    boolean brackets = host instanceof Inet6Address && !host.isAnyLocalAddress();
    return (brackets ? "[" + numbers + "]" : numbers) + ":" + address.getPort();
  }

  private IOException notANode() {
    return new IOException("what answers at " + authority() + " is not a batsnet node");
  }
}
