package batsnet.internal.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * A name from the network, made safe for a file: it names one entry of the folder it is used in.
 */
record FileName(String stem, String extension) {
  private static final String PARTIAL_PREFIX = ".batsnet-";
  private static final int MAX_BYTES = 255;
  private static final int MAX_EXTENSION_CHARS = 16;

  static FileName of(String sent) {
    String name = sent.replaceAll("[/\\\\\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]", "_");
    if (name.matches("\\.{0,2}") || name.startsWith(PARTIAL_PREFIX)) {
      name = "_" + name;
    }
    int dot = name.lastIndexOf('.');
    return dot > 0 && name.length() - dot <= MAX_EXTENSION_CHARS
        ? new FileName(name.substring(0, dot), name.substring(dot))
        : new FileName(name, "");
  }

  /** The hidden name of a file that is still growing. No sent name comes out like this. */
  static String partial(String tag) {
    return PARTIAL_PREFIX + tag + ".part";
  }

  /** The name itself for copy 0, and then name-1.txt, name-2.txt and so on. */
  String numbered(int copy) {
    String end = (copy == 0 ? "" : "-" + copy) + extension;
    String start = stem;
    while ((start + end).getBytes(UTF_8).length > MAX_BYTES) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start + end;
  }
}
