package batsnet.internal.wire;

import batsnet.core.BadInputException;
import batsnet.internal.text.Printable;
import java.util.List;
import java.util.regex.Pattern;

/** The rules for what a tunnel's stream is called. A name is safe to print. */
public final class StreamName {
  /** The name of the stream that has none, which is all that release 0.2.0 carries. */
  public static final String NONE = "";

  /** A sink's names must all fit in the smallest cell, beside its own name and a challenge. */
  public static final int MAX_BYTES = 16;

  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9_-]{0," + MAX_BYTES + "}");

  private StreamName() {}

  /** Returns a name that a user chose, or refuses it. */
  public static String check(String name) {
    if (!isValid(name)) {
      throw new BadInputException(
          "%s cannot name a stream; use up to %d letters, digits, - and _"
              .formatted(Printable.quoted(name), MAX_BYTES));
    }
    return name;
  }

  /** The stream as a message calls it. */
  public static String describe(String name) {
    return name.equals(NONE) ? "the unnamed stream" : "the stream '" + name + "'";
  }

  /** Names as a message lists them. */
  public static String list(List<String> names) {
    return String.join(
        ", ", names.stream().map(name -> name.equals(NONE) ? "the unnamed one" : name).toList());
  }

  static boolean isValid(String name) {
    return FORM.matcher(name).matches();
  }
}
