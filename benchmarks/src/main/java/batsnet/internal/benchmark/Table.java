package batsnet.internal.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lays rows out as Markdown that also reads well in a terminal. */
final class Table {
  private Table() {}

  static String of(List<Row> rows) {
    List<List<String>> lines = new ArrayList<>(List.of(Row.HEADINGS));
    rows.forEach(row -> lines.add(row.cells()));
    int[] widths = new int[Row.HEADINGS.size()];
    for (List<String> line : lines) {
      Arrays.setAll(widths, column -> Math.max(widths[column], line.get(column).length()));
    }
    lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());

    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int column = 0; column < widths.length; column++) {
        String cell = line.get(column);
        text.append("| ").append(cell).append(" ".repeat(widths[column] - cell.length() + 1));
      }
      text.append("|\n");
    }
    return text.toString();
  }
}
