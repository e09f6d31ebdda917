package batsnet.internal.cli.output;

import batsnet.internal.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The file that {@code --csv} names. */
public record CsvFile(Path path) {
  /**
   * Writes a line for each record. The columns are those of its JSON fields that hold one value.
   */
  public void write(List<? extends Record> rows) throws IOException {
    List<Map<String, String>> cells = rows.stream().map(Json::flatten).toList();
    List<String> lines = new ArrayList<>(List.of(String.join(",", cells.get(0).keySet())));
    cells.forEach(row -> lines.add(String.join(",", row.values())));
    Files.write(path, lines);
  }
}
