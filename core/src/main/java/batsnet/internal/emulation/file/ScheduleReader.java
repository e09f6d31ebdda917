package batsnet.internal.emulation.file;

import batsnet.core.BadInputException;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LossSchedule;
import batsnet.internal.text.Printable;
import batsnet.internal.text.TextFile;
import batsnet.internal.text.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads the rows of a schedule as people and spreadsheets write them. */
public final class ScheduleReader {
  /** The largest schedule, which is enough for two days at a row per second. */
  private static final int MAX_BYTES = 8_000_000;

  private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d,\\d");

  /** Beside decimal commas, 1.200 is more likely twelve hundred than 1.2. */
  private static final Pattern DOTTED_THOUSANDS = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}");

  /**
   * A failed formula, such as #DIV/0! or #N/A, looks like a comment, but its row must not vanish.
   */
  private static final Pattern COMMENT =
      Pattern.compile("(?m)^\\h*+#(?!(?:¡?[\\p{Lu}/0]++[!?]|N/?[ADV]|#{3,}+) *+[,;|\\t]).*");

  private final TextFile file;
  private final ScheduleHeader header;
  private final String body;
  private final boolean decimalCommas;
  private final List<LossSchedule.Row> rows = new ArrayList<>();
  private final List<Integer> lines = new ArrayList<>();

  private ScheduleReader(TextFile file) {
    this.file = file;
    header = ScheduleHeader.find(file);
    String[] parts = (file.text() + "\n").split("\n", header.line() + 1);
    body = COMMENT.matcher(parts[header.line()]).replaceAll("");
    decimalCommas =
        !header.format().getDelimiterString().equals(",") && DECIMAL_COMMA.matcher(body).find();
  }

  /** Reads a CSV file with the columns seconds, loss_sr, loss_rd and loss_sd. */
  public static LossSchedule read(Path file) {
    return new ScheduleReader(TextFile.read(file, MAX_BYTES)).readRows();
  }

  /** As {@link #read}, from a file's name and content. */
  public static LossSchedule parse(String name, byte[] content) {
    return new ScheduleReader(TextFile.decode(name, content, MAX_BYTES)).readRows();
  }

  private LossSchedule readRows() {
    int line = header.line();
    try (CSVParser parser = CSVParser.parse(body, header.format())) {
      for (CSVRecord cells : parser) {
        line = header.line() + (int) parser.getCurrentLineNumber();
        if (!cells.stream().allMatch(String::isEmpty)) {
          rows.add(row(cells));
          lines.add(line);
        }
      }
    } catch (BadInputException e) {
      throw file.refusal(line, e.getMessage());
    } catch (IOException | UncheckedIOException e) {
      throw file.refusal(rowAfter(line), "a quotation mark is unmatched or misplaced");
    }
    if (rows.isEmpty()) {
      throw file.refusal(header.line(), "no rows follow the header");
    }
    return new LossSchedule(rows, index -> file.place(lines.get(index)));
  }

  /** The number of the next line that is not empty. */
  private int rowAfter(int line) {
    return line
        + 1
        + (int) body.lines().skip(line - header.line()).takeWhile(String::isEmpty).count();
  }

  private LossSchedule.Row row(CSVRecord cells) {
    if (cells.stream().skip(header.width()).anyMatch(cell -> !cell.isEmpty())) {
      throw new BadInputException(
          "more cells than the header has; with decimal commas, separate cells by semicolons");
    }
    return new LossSchedule.Row(
        cell(cells, "seconds", this::time),
        PerLink.of(link -> cell(cells, "loss_" + link, Units::probability)));
  }

  private <T> T cell(CSVRecord cells, String column, Function<String, T> reader) {
    int index = header.indexOf(column);
    if (index >= cells.size() || cells.get(index).isEmpty()) {
      throw new BadInputException(column + " has no value");
    }
    try {
      return reader.apply(cells.get(index));
    } catch (BadInputException e) {
      throw new BadInputException(column + ": " + e.getMessage());
    }
  }

  private Duration time(String cell) {
    if (decimalCommas && DOTTED_THOUSANDS.matcher(cell).matches()) {
      throw new BadInputException(
          Printable.quoted(cell) + " is ambiguous beside decimal commas; leave out the dot");
    }
    return Units.seconds(cell);
  }
}
