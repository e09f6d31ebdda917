package batsnet.internal.text;

import batsnet.core.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads {@code name = value} lines. Messages never repeat a value, which may be a secret. */
public final class SettingsFile {
  /**
   * One line's setting.
   *
   * @param name spelled as in the known names
   * @param value without quotes or comment
   * @param place FILE:LINE, to put in front of a message about the value
   */
  public record Entry(String name, String value, String place) {}

  private static final int MAX_BYTES = 256_000;

  /** A name, then one of = : ; or a bare tab, then the rest. */
  private static final Pattern SETTING =
      Pattern.compile("([\\p{L}\\p{Pd}][\\p{L}\\p{Pd}\\w ]{0,63}?)(?:\\s*+[=:;]| *+\\t)(.*)");

  /** Words alone, or an INI section's name. With a digit it could be a setting that lost its =. */
  private static final Pattern TITLE =
      Pattern.compile("\\[?(?<words>(?<word>\\p{L}++)(?:[ _-]\\p{L}++)?+)[^=\\d]*");

  /**
   * Matches a name that is safe to show in a message. One with a space or a digit may hold the
   * start of a secret value.
   */
  private static final Pattern ONE_WORD = Pattern.compile("[\\p{L}\\p{Pd}_]++");

  /** What follows the first = of Base64's padding. */
  private static final Pattern PADDING = Pattern.compile("=*+\\s*+(?:#.*)?");

  private static final String EXPECTED = "expected 'name = value', or # before a comment";
  private static final Pattern COMMENT = Pattern.compile("\\s#");
  private static final Pattern QUOTED =
      Pattern.compile("(?:[\"“„](.*?)[\"”“]|['‘](.*?)['’])\\s*+(?:#.*)?");
  private static final String OPENING_QUOTES = "\"“„'‘";

  private final TextFile file;
  private final Set<String> knownNames;
  private final List<Entry> entries = new ArrayList<>();

  private SettingsFile(TextFile file, Set<String> knownNames) {
    this.file = file;
    this.knownNames = knownNames;
  }

  /** The file's settings in order. A repeated name is kept each time, for the caller to judge. */
  public static List<Entry> read(Path file, Set<String> knownNames) {
    return new SettingsFile(TextFile.read(file, MAX_BYTES), knownNames).entries();
  }

  /** As {@link #read}, from a file's name and content. */
  public static List<Entry> parse(String name, byte[] content, Set<String> knownNames) {
    return new SettingsFile(TextFile.decode(name, content, MAX_BYTES), knownNames).entries();
  }

  private List<Entry> entries() {
    file.forEachLine(this::readLine);
    return List.copyOf(entries);
  }

  private void readLine(String line, int number) {
    Matcher setting = SETTING.matcher(line);
    if (setting.matches()) {
      String name = knownName(setting.group(1), setting.group(2));
      entries.add(new Entry(name, value(name, setting.group(2)), file.place(number)));
    } else if (!line.startsWith(";") && !(entries.isEmpty() && isTitle(line))) {
      throw new BadInputException(EXPECTED);
    }
  }

  /** A line that starts with something like a setting's name is that setting, without its =. */
  private boolean isTitle(String line) {
    Matcher title = TITLE.matcher(line);
    return title.matches()
        && Stream.of(title.group("word"), title.group("words"))
            .allMatch(start -> Names.nearest(start, knownNames).isEmpty());
  }

  private String knownName(String typed, String rest) {
    String bare = typed.replaceFirst("^-+", "").strip();
    return Names.match(bare, knownNames)
        .orElseThrow(() -> new BadInputException(unknownName(bare, rest)));
  }

  /** A line that lost its = may have been split inside its value, so only a clear name is shown. */
  private String unknownName(String typed, String rest) {
    String suggestion = Names.suggestion(typed, knownNames);
    if (ONE_WORD.matcher(typed).matches() && !PADDING.matcher(rest).matches()) {
      return "unknown setting " + Printable.quoted(typed) + suggestion;
    }
    return "unknown setting" + (suggestion.isEmpty() ? "; " + EXPECTED : suggestion);
  }

  private static String value(String name, String rest) {
    String value = COMMENT.split(rest, 2)[0].strip();
    if (value.isEmpty()) {
      throw new BadInputException(name + " has no value");
    }
    if (OPENING_QUOTES.indexOf(value.charAt(0)) >= 0) {
      Matcher quoted = QUOTED.matcher(rest.strip());
      if (!quoted.matches()) {
        throw new BadInputException("the value of " + name + " must end with its closing quote");
      }
      value = quoted.group(quoted.group(1) != null ? 1 : 2);
    }
    if (value.indexOf('\uFFFD') >= 0) {
      throw new BadInputException("the value of " + name + " is not UTF-8; save the file as UTF-8");
    }
    return value;
  }
}
