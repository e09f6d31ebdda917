package batsnet.internal.cli.output;

import batsnet.internal.cli.option.Sweep;
import batsnet.internal.plan.Problem;
import batsnet.internal.plot.Chart;
import batsnet.internal.plot.Panel;
import batsnet.internal.plot.Point;
import batsnet.internal.plot.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The efficiency and the t_avg of plans, against a setting that is swept. */
public final class SweepFigures {
  private SweepFigures() {}

  public static Chart chart(List<PlanCase> cases, Sweep.Setting swept) {
    boolean oneM =
        swept == Sweep.Setting.BATCH_SIZE || PlanCase.groups(cases, Problem::batchSize).size() == 1;
    Function<Problem, Object> label =
        problem -> "F = " + problem.packets() + (oneM ? "" : ", M = " + problem.batchSize());
    List<List<PlanCase>> curves = PlanCase.groups(cases, label);
    List<Series> efficiency = new ArrayList<>();
    List<Series> tAvg = new ArrayList<>();
    for (List<PlanCase> curve : curves) {
      String name = label.apply(curve.get(0).problem()).toString();
      efficiency.add(Series.solid(name, points(curve, each -> each.plan().timeEfficiency())));
      tAvg.add(Series.solid(name, points(curve, each -> each.plan().tAvg())));
    }
    efficiency.add(
        Series.dashed(
            "capacity", points(curves.get(0), each -> each.problem().channel().capacity())));
    List<Panel> panels = new ArrayList<>();
    panels.add(
        new Panel(
            "Time efficiency", swept.axisLabel(), PlanFigures.Y_LABEL, efficiency, List.of()));
    if (swept != Sweep.Setting.T_AVG) {
      panels.add(
          new Panel(
              "The plan", swept.axisLabel(), Sweep.Setting.T_AVG.axisLabel(), tAvg, List.of()));
    }
    return new Chart(PlanCase.describe(cases), panels);
  }

  private static List<Point> points(List<PlanCase> curve, ToDoubleFunction<PlanCase> figure) {
    return curve.stream().map(each -> new Point(each.swept(), figure.applyAsDouble(each))).toList();
  }
}
