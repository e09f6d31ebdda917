package batsnet.internal.testbed;

import batsnet.internal.testbed.ScoredPath.Score;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Prints what rate and flow control achieve on each of the {@link ScorecardRows}, in virtual time,
 * as the mean over some seeds. Its output can serve as the baseline of a later run.
 */
final class Scorecard {
  /** A row has got worse if its goodput is under this share of the baseline's. */
  private static final double LEAST_RATIO = 0.97;

  private static final String HEADING = "%-44s | %7s | %7s | %7s | %7s | %6s | %s%n";
  private static final String ROW = "%-44s | %7.3f | %7s | %7.1f | %7.1f | %5.1f%% | %s%n";

  private Scorecard() {}

  /** Takes the baseline's file, the number of seeds, and a pattern for the names of the rows. */
  public static void main(String[] args) throws IOException {
    Map<String, Double> baseline = readGoodputs(Path.of(args[0]));
    int seeds = Integer.parseInt(args[1]);
    Pattern wanted = Pattern.compile(args[2]);
    System.out.printf(
        HEADING, "Path", "Mbit/s", "In time", "Wait ms", "95% ms", "Drops", "Of the baseline");
    ScorecardRows.all()
        .forEach(
            (name, run) -> {
              if (wanted.matcher(name).find()) {
                print(name, run, seeds, baseline.get(name));
              }
            });
  }

  private static void print(String name, LongFunction<Score> run, int seeds, Double baseline) {
    Score score = Score.mean(LongStream.rangeClosed(1, seeds).parallel().mapToObj(run).toList());
    double goodput = score.goodput();
    double share = score.share();
    double ratio = baseline == null ? Double.NaN : goodput / baseline;
    System.out.printf(
        Locale.ROOT,
        ROW,
        name,
        goodput,
        Double.isNaN(share) ? "" : String.format(Locale.ROOT, "%.2f%%", 100 * share),
        score.medianMs(),
        score.tailMs(),
        100 * score.drops(),
        Double.isNaN(ratio)
            ? ""
            : String.format(Locale.ROOT, "%.3f%s", ratio, ratio < LEAST_RATIO ? " worse" : ""));
  }

  private static Map<String, Double> readGoodputs(Path file) throws IOException {
    Map<String, Double> goodputs = new HashMap<>();
    for (String line : Files.readAllLines(file).stream().skip(1).toList()) {
      String[] cells = line.split("\\|", -1);
      goodputs.put(cells[0].strip(), Double.parseDouble(cells[1].strip()));
    }
    return goodputs;
  }
}
