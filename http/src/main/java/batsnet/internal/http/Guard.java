package batsnet.internal.http;

import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static io.netty.handler.codec.http.HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE;
import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.internal.text.Printable;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps out other web sites that are open in the operator's browser, and strangers who would make
 * changes.
 *
 * <p>A site can send a request here in two ways. Under its own origin, which the browser declares.
 * Or by pointing its own DNS name at this server (rebinding), which leaves that name in Host. So
 * Host must be something that no site can own. Its port says nothing, since Docker and SSH map
 * ports.
 */
final class Guard {
  private static final Pattern THIS_MACHINE = Pattern.compile("(.+\\.)?localhost");

  /**
   * Matches names of the local network: a single label, or a suffix that the public DNS does not
   * delegate.
   */
  private static final Pattern THIS_NETWORK =
      Pattern.compile("[^.]+|.+\\.(local|lan|internal|home\\.arpa)");

  private static final Pattern FINAL_DOT_AND_PORT = Pattern.compile("\\.?(:\\d*)?$");
  private static final String BEARER = "Bearer ";

  private final InetSocketAddress address;
  private final @Nullable String token;

  Guard(InetSocketAddress address, @Nullable String token) {
    this.address = address;
    this.token = token;
  }

  /** The answer to a request that may not even read. */
  Optional<Response> refuseRead(HttpRequest request) {
    // Every browser sends Host; some health checkers do not.
    String host = request.headers().get(HttpHeaderNames.HOST, "localhost");
    if (isOurs(host) || hasToken(request.headers())) {
      return Optional.empty();
    }
    return forbid(
        "the name "
            + Printable.quoted(host)
            + " could be another web site's; use this server's IP address"
            + (token == null ? "" : ", or send its token"));
  }

  /** The answer to a request that may read, but not make a change. */
  Optional<Response> refuseChange(HttpRequest request) {
    HttpHeaders headers = request.headers();
    if (!isSameOrigin(headers)) {
      return forbid("another web site may not make changes");
    }
    Access access = Access.of(address, token);
    if (access == Access.READ_ONLY) {
      return forbid(
          "this relay is read-only, since it listens beyond loopback; start it with --http-token");
    }
    if (access == Access.TOKEN && !hasToken(headers)) {
      String cause =
          headers.contains(HttpHeaderNames.AUTHORIZATION)
              ? "the token is wrong"
              : "changes need the token that the relay was given with --http-token";
      return Optional.of(
          Response.line(UNAUTHORIZED, cause).with(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer"));
    }
    // Requiring JSON stops other sites even where Origin is stripped: no form can send it, and no
    // script can across origins.
    if (!HttpHeaderValues.APPLICATION_JSON.contentEqualsIgnoreCase(HttpUtil.getMimeType(request))) {
      return Optional.of(
          Response.line(UNSUPPORTED_MEDIA_TYPE, "send Content-Type: application/json"));
    }
    return Optional.empty();
  }

  private boolean isOurs(String host) {
    String name = FINAL_DOT_AND_PORT.matcher(host).replaceFirst("").toLowerCase(Locale.ROOT);
    // Any host on the network can claim a local name. So such names are accepted only by a server
    // that those hosts can reach anyway.
    boolean onNetwork = !address.getAddress().isLoopbackAddress();
    return NetUtil.isValidIpV4Address(name)
        || NetUtil.isValidIpV6Address(name)
        || name.equalsIgnoreCase(address.getHostString())
        || THIS_MACHINE.matcher(name).matches()
        || (onNetwork && THIS_NETWORK.matcher(name).matches());
  }

  /**
   * Whether a request comes from this server's own page, perhaps through an HTTPS proxy. One with
   * no Origin comes from a program, and passes.
   */
  private static boolean isSameOrigin(HttpHeaders headers) {
    String origin = headers.get(HttpHeaderNames.ORIGIN);
    String host = headers.get(HttpHeaderNames.HOST, "");
    return origin == null
        || origin.equalsIgnoreCase("http://" + host)
        || origin.equalsIgnoreCase("https://" + host);
  }

  private boolean hasToken(HttpHeaders headers) {
    String given = headers.get(HttpHeaderNames.AUTHORIZATION, "");
    return token != null
        && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(
            given.substring(BEARER.length()).getBytes(UTF_8), token.getBytes(UTF_8));
  }

  private static Optional<Response> forbid(String cause) {
    return Optional.of(Response.line(FORBIDDEN, cause));
  }
}
