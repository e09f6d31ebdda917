package batsnet.internal.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** One line of the table: a measurement and its target. */
sealed interface Row {
  List<String> HEADINGS = List.of("Measure", "Ours", "Baseline", "Ratio", "Target", "Result");

  List<String> cells();

  /** A rate that should be at least {@code target} times its baseline. */
  record Ratio(String measure, String unit, double ours, double baseline, double target)
      implements Row {
    @Override
    public List<String> cells() {
      double ratio = ours / baseline;
      return List.of(
          measure,
          round(ours) + " " + unit,
          round(baseline) + " " + unit,
          round(ratio) + "x",
          round(target) + "x",
          ratio >= target ? "met" : "missed");
    }
  }

  /** A cost that should be no more than its baseline's. */
  record Cost(String measure, String unit, double ours, double baseline) implements Row {
    @Override
    public List<String> cells() {
      return List.of(
          measure,
          round(ours) + " " + unit,
          round(baseline) + " " + unit,
          round(ours / baseline) + "x",
          "at most 1x",
          ours <= baseline ? "met" : "missed");
    }
  }

  /** A cost that should stay under a fixed limit. */
  record Limit(String measure, String unit, double ours, double limit) implements Row {
    @Override
    public List<String> cells() {
      return List.of(
          measure,
          round(ours) + " " + unit,
          "",
          "",
          "under " + round(limit) + " " + unit,
          ours < limit ? "met" : "missed");
    }
  }

  /** A figure of a model, which should lie within a share of its baseline on either side. */
  record Agreement(String measure, String unit, double ours, double baseline, double tolerance)
      implements Row {
    @Override
    public List<String> cells() {
      double ratio = ours / baseline;
      return List.of(
          measure,
          round(ours) + " " + unit,
          round(baseline) + " " + unit,
          round(ratio) + "x",
          "within " + round(100 * tolerance) + "%",
          Math.abs(ratio - 1) <= tolerance ? "met" : "missed");
    }
  }

  /** A measurement that has no target. */
  record Figure(String measure, String unit, double ours) implements Row {
    @Override
    public List<String> cells() {
      return List.of(measure, round(ours) + " " + unit, "", "", "", "");
    }
  }

  private static String round(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
