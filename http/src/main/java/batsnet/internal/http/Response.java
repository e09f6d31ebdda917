package batsnet.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.internal.text.Json;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.List;

/** One answer, to be sent once. */
public final class Response {
  /** A page may use only this server's files, never make markup of text, and never be framed. */
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private final FullHttpResponse message;

  private Response(HttpResponseStatus status, String type, byte[] body) {
    message =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    message
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, body.length)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
        .set("cross-origin-resource-policy", "same-origin")
        .set("x-content-type-options", "nosniff");
  }

  /** 200 OK. The body is not copied. */
  public static Response of(String type, byte[] body) {
    return new Response(HttpResponseStatus.OK, type, body);
  }

  /** 200 OK, with a record as JSON. */
  public static Response json(Record value) {
    return of("application/json", (Json.of(value) + "\n").getBytes(UTF_8));
  }

  /** 200 OK, with the fields of some records as one JSON object. */
  public static Response json(List<? extends Record> parts) {
    return of("application/json", (Json.merged(parts) + "\n").getBytes(UTF_8));
  }

  /** One line of plain text, which is how every refusal gives its cause. */
  public static Response line(HttpResponseStatus status, String text) {
    return new Response(status, "text/plain; charset=utf-8", (text + "\n").getBytes(UTF_8));
  }

  Response with(CharSequence header, CharSequence value) {
    message.headers().set(header, value);
    return this;
  }

  FullHttpResponse message() {
    return message;
  }
}
