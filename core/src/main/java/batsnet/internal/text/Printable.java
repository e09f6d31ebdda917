package batsnet.internal.text;

import static java.util.stream.Collectors.joining;

/** Makes text from the network or from a file safe to show on one line of a log or terminal. */
public final class Printable {
  /** Enough for any file name, which Linux limits to 255 bytes. */
  private static final int MAX_LENGTH = 255;

  /**
   * How much of a long text's start is kept. The rest is taken from its end, where a path has the
   * file's name.
   */
  private static final int HEAD_LENGTH = 55;

  private static final int QUOTED_LENGTH = 40;

  private Printable() {}

  /**
   * Escapes control, invisible and direction-changing characters, and cuts a long text's middle.
   */
  public static String of(String text) {
    if (headEnd(text, MAX_LENGTH) == text.length()) {
      return escape(text);
    }
    int headEnd = headEnd(text, HEAD_LENGTH);
    String rest = text.substring(headEnd);
    String tail = rest.substring(tailStart(rest, MAX_LENGTH - HEAD_LENGTH));
    return escape(text.substring(0, headEnd)) + "..." + escape(tail);
  }

  /** A value that was refused, in quotes and short enough to leave room for the reason. */
  public static String quoted(String text) {
    int end = headEnd(text, QUOTED_LENGTH);
    return "'" + escape(text.substring(0, end)) + (end < text.length() ? "...'" : "'");
  }

  /** The end of the first characters that, once escaped, fill {@code length}. */
  private static int headEnd(String text, int length) {
    int index = 0;
    for (int shown = 0; index < text.length() && shown < length; ) {
      int codePoint = text.codePointAt(index);
      index += Character.charCount(codePoint);
      shown += escape(codePoint).length();
    }
    return index;
  }

  /** The start of the last characters that, once escaped, fill {@code length}. */
  private static int tailStart(String text, int length) {
    int index = text.length();
    for (int shown = 0; index > 0 && shown < length; ) {
      int codePoint = text.codePointBefore(index);
      index -= Character.charCount(codePoint);
      shown += escape(codePoint).length();
    }
    return index;
  }

  private static String escape(String text) {
    return text.codePoints().mapToObj(Printable::escape).collect(joining());
  }

  private static String escape(int codePoint) {
    if (Utf8Paths.isRawByte(codePoint)) {
      return "\\x" + Integer.toHexString(codePoint & 0xFF);
    }
    return isHidden(codePoint)
        ? "\\u{" + Integer.toHexString(codePoint) + "}"
        : Character.toString(codePoint);
  }

  private static boolean isHidden(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE ->
          true;
      default -> false;
    };
  }
}
