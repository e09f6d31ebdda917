package batsnet.internal.emulation.file;

import batsnet.internal.text.Names;
import batsnet.internal.text.Printable;
import batsnet.internal.text.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The line of a schedule that names its columns, which also shows what separates them.
 *
 * @param line its number in the file
 * @param names the columns, in the spelling of {@link #COLUMNS} where they are one of those
 */
record ScheduleHeader(int line, CSVFormat format, List<String> names) {
  private static final List<String> COLUMNS = List.of("seconds", "loss_sr", "loss_rd", "loss_sd");

  /** Room for a title and notes above the header. */
  private static final int MAX_LINE = 100;

  private static final int MAX_LENGTH = 4096;

  /** Finds the line and the delimiter that give the most known names, and requires them all. */
  static ScheduleHeader find(TextFile file) {
    List<String> lines = file.text().lines().limit(MAX_LINE).toList();
    ScheduleHeader best = new ScheduleHeader(1, CSVFormat.DEFAULT, List.of());
    for (int index = 0; index < lines.size(); index++) {
      for (char delimiter : ",;\t|".toCharArray()) {
        CSVFormat format = format(delimiter);
        ScheduleHeader header =
            new ScheduleHeader(index + 1, format, split(lines.get(index), format));
        if (header.knownColumns() > best.knownColumns()) {
          best = header;
        }
      }
    }
    if (best.knownColumns() == 0) {
      throw file.refusal(1, "no header; the first row must be " + String.join(",", COLUMNS));
    }
    best.requireEachColumnOnce(file);
    return best;
  }

  int indexOf(String column) {
    return names.indexOf(column);
  }

  /** The number of columns, leaving out nameless ones at the end. */
  int width() {
    int width = names.size();
    while (names.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private long knownColumns() {
    return COLUMNS.stream().filter(names::contains).count();
  }

  private void requireEachColumnOnce(TextFile file) {
    for (String column : COLUMNS) {
      if (names.indexOf(column) != names.lastIndexOf(column)) {
        throw file.refusal(line, "the column " + column + " appears twice");
      }
      if (!names.contains(column)) {
        List<String> unknown = names.stream().filter(name -> !COLUMNS.contains(name)).toList();
        String advice =
            Names.nearest(column, unknown)
                .map(cell -> "is " + Printable.quoted(cell) + " meant to be it?")
                .orElse("a schedule needs " + String.join(", ", COLUMNS));
        throw file.refusal(line, "no column " + column + "; " + advice);
      }
    }
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .setTrim(true)
        .get();
  }

  /** The names on one line, or none if it is not a row in this format, as a title may not be. */
  private static List<String> split(String line, CSVFormat format) {
    if (line.length() > MAX_LENGTH || line.strip().startsWith("#")) {
      return List.of();
    }
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.stream()
          .flatMap(CSVRecord::stream)
          .map(cell -> Names.match(cell, COLUMNS).orElse(cell))
          .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }
}
