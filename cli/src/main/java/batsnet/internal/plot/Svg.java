package batsnet.internal.plot;

import java.util.Arrays;

/** SVG text under construction. Every value passes through here, so none can become markup. */
final class Svg {
  private final StringBuilder text = new StringBuilder();

  /** Adds a line, with each {@code %s} replaced by a coordinate or by escaped text. */
  @SuppressWarnings("AnnotateFormatMethod")
  void add(String markup, Object... values) {
    text.append(markup.formatted(Arrays.stream(values).map(Svg::written).toArray())).append('\n');
  }

  /** A tenth of a pixel is fine enough, and keeps long lines small. */
  static String coordinate(double pixels) {
    return Double.toString(Math.round(pixels * 10) / 10.0);
  }

  private static String written(Object value) {
    if (value instanceof Double pixels) {
      return coordinate(pixels);
    }
    return value
        .toString()
        .replaceAll("\\p{Cc}", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("'", "&apos;");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
