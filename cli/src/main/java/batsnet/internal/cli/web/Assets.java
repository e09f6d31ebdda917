package batsnet.internal.cli.web;

import batsnet.internal.http.Resource;
import batsnet.internal.http.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;

/** The page's files. Each is read from the jar when asked for, so none stays in memory. */
final class Assets {
  /** The version is the one in the parent POM. */
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final String SCRIPT = "text/javascript; charset=utf-8";
  private static final String STYLE = "text/css; charset=utf-8";

  static final Map<String, Resource> ROUTES =
      Map.ofEntries(
          Map.entry("/", file("index.html", "text/html; charset=utf-8")),
          own("icon.svg", "image/svg+xml"),
          own("page.css", STYLE),
          own("page.js", SCRIPT),
          own("charts.js", SCRIPT),
          own("controls.js", SCRIPT),
          own("diagram.js", SCRIPT),
          own("dom.js", SCRIPT),
          own("network.js", SCRIPT),
          own("relay.js", SCRIPT),
          own("text.js", SCRIPT),
          Map.entry("/page/uplot.css", file(UPLOT + "uPlot.min.css", STYLE)),
          Map.entry("/page/uplot.js", file(UPLOT + "uPlot.iife.min.js", SCRIPT)));

  private Assets() {}

  private static Map.Entry<String, Resource> own(String name, String type) {
    return Map.entry("/page/" + name, file(name, type));
  }

  private static Resource file(String resource, String type) {
    return Resource.get(request -> Response.of(type, read(resource)));
  }

  private static byte[] read(String resource) {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      return Objects.requireNonNull(in, resource).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
