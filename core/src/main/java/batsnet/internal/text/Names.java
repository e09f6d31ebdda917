package batsnet.internal.text;

import batsnet.core.BadInputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the name that a person meant to type. */
public final class Names {
  private static final Pattern PUNCTUATION = Pattern.compile("[\\s_\\p{Pd}]");

  private Names() {}

  /** The known name that {@code typed} spells, apart from case, spaces, hyphens and underscores. */
  public static Optional<String> match(String typed, Collection<String> known) {
    String letters = letters(typed);
    return known.stream().filter(name -> letters(name).equals(letters)).findFirst();
  }

  /** The known name closest to {@code typed}, if one differs in at most a third of its letters. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    return known.stream()
        .filter(name -> Math.abs(typed.length() - name.length()) <= name.length() / 3 + 1)
        .filter(name -> edits(typed, name) <= Math.max(1, name.length() / 3))
        .sorted()
        .min(Comparator.comparingInt(name -> edits(typed, name)));
  }

  /** The end of a message about an unknown name: "; did you mean 'rate'?", or nothing. */
  public static String suggestion(String typed, Collection<String> known) {
    return nearest(typed, known).map(name -> "; did you mean '" + name + "'?").orElse("");
  }

  /** The constant of an enum that prints as {@code typed}, in any letter case. */
  public static <T> T constant(Class<T> type, String typed) {
    T[] constants = type.getEnumConstants();
    for (T constant : constants) {
      if (constant.toString().equalsIgnoreCase(typed.strip())) {
        return constant;
      }
    }
    List<String> names =
        Arrays.stream(constants).map(each -> each.toString().toLowerCase(Locale.ROOT)).toList();
    throw new BadInputException(
        Printable.quoted(typed)
            + " is not one of "
            + String.join(", ", names)
            + suggestion(typed, names));
  }

  private static String letters(String name) {
    return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Edit distance without regard to case, where swapping two neighbours is one edit. */
  private static int edits(String typed, String name) {
    char[] a = typed.toLowerCase(Locale.ROOT).toCharArray();
    char[] b = name.toLowerCase(Locale.ROOT).toCharArray();
    int[][] edits = new int[a.length + 1][b.length + 1];
    for (int i = 0; i <= a.length; i++) {
      for (int j = 0; j <= b.length; j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replacing = edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
        edits[i][j] = Math.min(replacing, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length][b.length];
  }
}
