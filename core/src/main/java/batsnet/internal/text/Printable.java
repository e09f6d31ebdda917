package batsnet.internal.text;

/** Makes text from the network or from a file safe to show on one line of a log or terminal. */
public final class Printable {
  /** Enough for any file name, which Linux limits to 255 bytes. */
  private static final int MAX_LENGTH = 255;

  private Printable() {}

  /** Escapes control, invisible and direction-changing characters, and cuts long text short. */
  public static String of(String text) {
    return cut(text, MAX_LENGTH);
  }

  /** A value that was refused, in quotes and short enough to leave room for the reason. */
  public static String quoted(String text) {
    return "'" + cut(text, 40) + "'";
  }

  private static String cut(String text, int maxLength) {
    StringBuilder shown = new StringBuilder();
    int index = 0;
    while (index < text.length() && shown.length() < maxLength) {
      int codePoint = text.codePointAt(index);
      index += Character.charCount(codePoint);
      if (Utf8Paths.isRawByte(codePoint)) {
        shown.append("\\x").append(Integer.toHexString(codePoint & 0xFF));
      } else if (isHidden(codePoint)) {
        shown.append("\\u{").append(Integer.toHexString(codePoint)).append('}');
      } else {
        shown.appendCodePoint(codePoint);
      }
    }
    return index < text.length() ? shown + "..." : shown.toString();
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
