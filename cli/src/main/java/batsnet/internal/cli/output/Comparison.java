package batsnet.internal.cli.output;

import batsnet.internal.cli.option.Sweep;
import batsnet.internal.plot.Chart;
import batsnet.internal.plot.Panel;
import batsnet.internal.plot.Point;
import batsnet.internal.plot.Series;
import batsnet.relay.Policy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Several simulated cases, by size, relays and policy, as one table and one plot. */
public record Comparison(List<SimulateResult> results) {
  private static final String SPREAD = "Mean and 95% confidence interval";
  private static final String HEADER =
      "      F  relays  policy   efficiency   ± 95%  of capacity  per transmission  overhead  failed\n";

  public int failures() {
    return results.stream().mapToInt(SimulateResult::failures).sum();
  }

  /** A setting that is swept gets the first column. */
  public String table(Sweep.@Nullable Setting swept) {
    StringBuilder table =
        new StringBuilder((swept == null ? "" : "%10s".formatted(swept)) + HEADER);
    for (SimulateResult row : results) {
      table.append(
          swept == null ? "" : "%10s".formatted(PlanResult.rounded(row.valueOf(swept), 4)));
      table.append(
          String.format(
              Locale.ROOT,
              "%7d  %6d  %-7s  %10.4f  %6.4f  %10.1f%%  %16.4f  %7.3f%%  %6d%n",
              row.packets(),
              row.relays(),
              row.policy(),
              row.efficiency(),
              row.ci95(),
              100 * row.efficiency() / row.capacity(),
              row.packetEfficiency(),
              100 * row.overhead(),
              row.failures()));
    }
    return table.toString().replace("NaN", "  -");
  }

  /**
   * Efficiency against hops, with a panel for each size, or against size if the chains are alike.
   */
  public Chart chart() {
    if (results.stream().map(SimulateResult::relays).distinct().count() == 1) {
      Panel panel = panel(results, SPREAD, "F, input packets", SimulateResult::packets);
      return new Chart("Simulated efficiency", List.of(panel));
    }
    List<Panel> panels = new ArrayList<>();
    for (long size : results.stream().map(SimulateResult::packets).distinct().toList()) {
      List<SimulateResult> rows = results.stream().filter(row -> row.packets() == size).toList();
      panels.add(
          panel(
              rows, SPREAD + ", F = " + size, "hops from source to sink", row -> row.relays() + 1));
    }
    return new Chart("Simulated efficiency along a chain", panels);
  }

  /** Efficiency against a setting that is swept, with a panel for each size and chain. */
  public Chart chart(Sweep.Setting swept) {
    Map<String, List<SimulateResult>> cases = new LinkedHashMap<>();
    for (SimulateResult row : results) {
      String title =
          "F = %s, %s"
              .formatted(row.packets(), row.relays() == 1 ? "1 relay" : row.relays() + " relays");
      cases.computeIfAbsent(title, any -> new ArrayList<>()).add(row);
    }
    List<Panel> panels = new ArrayList<>();
    cases.forEach(
        (title, rows) ->
            panels.add(panel(rows, title, swept.axisLabel(), row -> row.valueOf(swept))));
    return new Chart(
        "Simulated efficiency: mean and 95% confidence interval",
        panels, Math.min(3, panels.size()));
  }

  private static Panel panel(
      List<SimulateResult> rows, String title, String xLabel, ToDoubleFunction<SimulateResult> x) {
    List<Series> series = new ArrayList<>();
    List<Point> capacity = List.of();
    for (Policy policy : rows.stream().map(SimulateResult::policy).distinct().toList()) {
      List<SimulateResult> own = rows.stream().filter(row -> row.policy() == policy).toList();
      series.add(
          Series.solid(
              policy.toString(),
              own.stream().map(row -> measured(x.applyAsDouble(row), row)).toList()));
      capacity = own.stream().map(row -> new Point(x.applyAsDouble(row), row.capacity())).toList();
    }
    series.add(Series.dashed("capacity", capacity));
    return new Panel(title, xLabel, "input packets per slot", series, List.of());
  }

  private static Point measured(double x, SimulateResult row) {
    return new Point(x, row.efficiency(), Double.isNaN(row.ci95()) ? 0 : row.ci95());
  }
}
