package batsnet.internal.cli.output;

import java.util.List;
import java.util.Locale;

/** Several plans, as {@code batsnet plan} prints them. */
public record PlanTable(List<PlanResult> results) {
  private static final String HEADER =
      "      F   M  loss sr    rd    sd   t_avg  batches  efficiency   bound  capacity\n";

  public static PlanTable of(List<PlanCase> cases) {
    return new PlanTable(cases.stream().map(each -> PlanResult.of(each, null)).toList());
  }

  public String table() {
    StringBuilder table = new StringBuilder(HEADER);
    for (PlanResult row : results) {
      table.append(
          String.format(
              Locale.ROOT,
              "%7d %3d  %7.3f %5.3f %5.3f %7.2f %8d %11.4f %7.4f %9.4f%n",
              row.packets(),
              row.batchSize(),
              row.loss().sr(),
              row.loss().rd(),
              row.loss().sd(),
              row.tAvg(),
              row.batches(),
              row.timeEfficiency(),
              row.upperBound(),
              row.capacity()));
    }
    return table.toString();
  }
}
