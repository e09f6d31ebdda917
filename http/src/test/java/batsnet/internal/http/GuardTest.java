package batsnet.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No socket is opened here: the addresses and names are only text that the guard judges. */
class GuardTest {
  private static final InetSocketAddress LOOPBACK = new InetSocketAddress("127.0.0.1", 7780);
  private static final InetSocketAddress EVERYWHERE = new InetSocketAddress("0.0.0.0", 7780);

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:7780, 200, 200",
    "localhost:18080, 200, 200",
    "LOCALHOST., 200, 200",
    "[::1]:7780, 200, 200",
    "[::1], 200, 200",
    "192.0.2.7:7780, 200, 200",
    "pi.local:7780, 403, 200",
    "pi.home.arpa, 403, 200",
    "relay:7780, 403, 200",
    "site.example:7780, 403, 403",
    "localhost.site.example, 403, 403",
    "127.0.0.1.site.example, 403, 403",
    "pi.local.site.example, 403, 403",
    "site.notlocal, 403, 403",
    "'', 403, 403"
  })
  void hostMustBeSomethingThatNoWebSiteCanOwn(String host, int onLoopback, int everywhere) {
    assertThat(read(new Guard(LOOPBACK, null), request("Host", host))).isEqualTo(onLoopback);
    assertThat(read(new Guard(EVERYWHERE, "s3"), request("Host", host))).isEqualTo(everywhere);
  }

  @Test
  void aRefusalMentionsATokenOnlyIfThereIsOne() {
    assertThat(refusalOfAPublicName(new Guard(LOOPBACK, null))).doesNotContain("relay", "token");
    assertThat(refusalOfAPublicName(new Guard(LOOPBACK, "s3"))).contains("token");
  }

  private static String refusalOfAPublicName(Guard guard) {
    Response refusal = guard.refuseRead(request("Host", "site.example")).orElseThrow();
    return refusal.message().content().toString(UTF_8);
  }

  @Test
  void aPublicNameServesWithTheTokenOrIfTheServerWasGivenIt() throws UnknownHostException {
    HttpRequest plain = request("Host", "relay.example:7780");
    var named = InetAddress.getByAddress("relay.example", new byte[] {(byte) 192, 0, 2, 7});
    assertThat(read(new Guard(new InetSocketAddress(named, 7780), null), plain)).isEqualTo(200);
    plain.headers().set("Authorization", "Bearer s3");
    assertThat(read(new Guard(EVERYWHERE, "s3"), plain)).isEqualTo(200);
    assertThat(read(new Guard(EVERYWHERE, "other"), plain)).isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource({
    "http://localhost:8080, 200",
    "https://localhost:8080, 200",
    "http://localhost:8081, 403",
    "http://localhost, 403",
    "http://site.example, 403",
    "null, 403"
  })
  void onlyTheServersOwnPageMayMakeChanges(String origin, int code) {
    HttpRequest request =
        request("Host", "localhost:8080", "Origin", origin, "Authorization", "Bearer s3");
    assertThat(change(new Guard(LOOPBACK, null), request)).isEqualTo(code);
    assertThat(change(new Guard(EVERYWHERE, "s3"), request)).isEqualTo(code);
  }

  @ParameterizedTest
  @CsvSource({"Bearer s3, 200", "bearer s3, 200", "Bearer s, 401", "Bearer s33, 401", "s3, 401"})
  void aTokenIsNeededWhereverThereIsOne(String authorization, int code) {
    for (InetSocketAddress address : new InetSocketAddress[] {LOOPBACK, EVERYWHERE}) {
      var guard = new Guard(address, "s3");
      assertThat(change(guard, request("Authorization", authorization))).isEqualTo(code);
      assertThat(change(guard, request())).isEqualTo(401);
    }
  }

  @Test
  void beyondLoopbackAServerWithNoTokenIsReadOnly() {
    var guard = new Guard(EVERYWHERE, null);
    assertThat(read(guard, request("Host", "127.0.0.1"))).isEqualTo(200);
    assertThat(change(guard, request("Host", "127.0.0.1"))).isEqualTo(403);
    assertThat(change(guard, request("Authorization", "Bearer null"))).isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource({
    "application/json; charset=utf-8, 200",
    "text/plain, 415",
    "text/plain; application/json, 415",
    "application/x-www-form-urlencoded, 415"
  })
  void aChangeMustHaveATypeThatNoFormCanSend(String type, int code) {
    assertThat(change(new Guard(LOOPBACK, null), request("Content-Type", type))).isEqualTo(code);
  }

  private static HttpRequest request(String... headers) {
    var request = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, "/");
    request.headers().set("Content-Type", "application/json");
    for (int i = 0; i < headers.length; i += 2) {
      request.headers().set(headers[i], headers[i + 1]);
    }
    return request;
  }

  private static int read(Guard guard, HttpRequest request) {
    return guard.refuseRead(request).map(GuardTest::code).orElse(200);
  }

  private static int change(Guard guard, HttpRequest request) {
    return guard.refuseChange(request).map(GuardTest::code).orElse(200);
  }

  private static int code(Response response) {
    return response.message().status().code();
  }
}
