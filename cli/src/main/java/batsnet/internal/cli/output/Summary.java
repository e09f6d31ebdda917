package batsnet.internal.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lines of "label value" for people, with the values aligned. */
public final class Summary {
  private record Row(String label, String value) {}

  private final List<Row> rows = new ArrayList<>();

  /** Adds a row. A value of several lines stays in its column. */
  public Summary add(String label, Object value) {
    rows.add(new Row(label, value.toString()));
    return this;
  }

  /** Adds a row whose value is formatted the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public Summary add(String label, String format, Object... args) {
    return add(label, String.format(Locale.ROOT, format, args));
  }

  /** Every row, each ended by a newline. */
  @Override
  public String toString() {
    int column = rows.stream().mapToInt(row -> row.label().length()).max().orElse(0) + 2;
    var text = new StringBuilder();
    for (Row row : rows) {
      String value = row.value().replace("\n", "\n" + " ".repeat(column));
      String line = row.label() + " ".repeat(column - row.label().length()) + value;
      text.append(line.stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
