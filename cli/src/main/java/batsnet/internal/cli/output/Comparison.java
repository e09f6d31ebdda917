package batsnet.internal.cli.output;

import batsnet.internal.plot.Chart;
import batsnet.internal.plot.Panel;
import batsnet.internal.plot.Point;
import batsnet.internal.plot.Series;
import batsnet.relay.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Several simulated cases, by size and policy, as one table and one plot. */
public record Comparison(List<SimulateResult> results) {
  private static final String HEADER =
      "      F  policy   efficiency   ± 95%  of capacity  per transmission  overhead  failed\n";

  public int failures() {
    return results.stream().mapToInt(SimulateResult::failures).sum();
  }

  public String table() {
    StringBuilder table = new StringBuilder(HEADER);
    for (SimulateResult row : results) {
      table.append(
          String.format(
              Locale.ROOT,
              "%7d  %-7s  %10.4f  %6.4f  %10.1f%%  %16.4f  %7.3f%%  %6d%n",
              row.packets(),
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

  public Chart chart() {
    List<Policy> policies = results.stream().map(SimulateResult::policy).distinct().toList();
    List<Series> series = new ArrayList<>();
    for (Policy policy : policies) {
      series.add(Series.solid(policy.toString(), points(policy, Comparison::measured)));
    }
    series.add(
        Series.dashed(
            "capacity", points(policies.get(0), row -> new Point(row.packets(), row.capacity()))));
    var panel =
        new Panel(
            "Mean and 95% confidence interval",
            "F, input packets", "input packets per slot", series, List.of());
    return new Chart("Simulated efficiency", List.of(panel));
  }

  private List<Point> points(Policy policy, Function<SimulateResult, Point> point) {
    return results.stream().filter(row -> row.policy() == policy).map(point).toList();
  }

  private static Point measured(SimulateResult row) {
    return new Point(row.packets(), row.efficiency(), Double.isNaN(row.ci95()) ? 0 : row.ci95());
  }
}
