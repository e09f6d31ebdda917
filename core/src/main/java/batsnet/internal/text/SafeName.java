package batsnet.internal.text;

import java.util.regex.Pattern;

/** The name that a sink stores content under, whatever name it was sent under. */
public final class SafeName {
  private static final Pattern UNSAFE =
      Pattern.compile("[/\\\\\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069]");

  /** The names of a sink's partial data, as they are or once they have been numbered. */
  private static final Pattern LIKE_A_PARTIAL = Pattern.compile("(?i)\\.batsnet[-.]");

  private SafeName() {}

  /** The result names one entry of the folder that it is used in, and none of the sink's own. */
  public static String of(String sent) {
    String name = UNSAFE.matcher(sent).replaceAll("_");
    return "..".startsWith(name) || isLikeAPartial(name) ? "_" + name : name;
  }

  /** Whether a name is one that a sink keeps for its partial data. */
  public static boolean isLikeAPartial(String name) {
    return LIKE_A_PARTIAL.matcher(name).lookingAt();
  }
}
