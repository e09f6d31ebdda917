package batsnet.internal.cli.output;

import batsnet.core.Objective;
import batsnet.internal.plan.Model;
import batsnet.internal.plan.OperatingPoint;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Planner;
import batsnet.internal.plan.Problem;
import batsnet.internal.plan.Segment;
import batsnet.internal.plot.Chart;
import batsnet.internal.plot.Mark;
import batsnet.internal.plot.Panel;
import batsnet.internal.plot.Point;
import batsnet.internal.plot.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The paper's two figures: its objectives against t_avg, and their zigzag near the optimum. */
public final class PlanFigures {
  /** The points of a curve: about one for each pixel of a panel's width. */
  private static final int SAMPLES = 400;

  private static final String X_LABEL = "t_avg (recoded packets per batch)";
  private static final String Y_LABEL = "input packets per slot";
  private static final String E2 = "E2, time efficiency: E / (t_avg + D/B)";

  private final Problem problem;
  private final Plan plan;
  private final Model model;
  private final Plan fastest;

  /** Marks {@code plan} too, where it is not the optimum. */
  public PlanFigures(Problem problem, Plan plan) {
    this.problem = problem;
    this.plan = plan;
    model = new Model(problem);
    fastest =
        Planner.best(
            new Problem(problem.channel(), problem.packets(), problem.batchSize(), Objective.TIME));
  }

  public Chart chart() {
    return new Chart(PlanResult.describe(problem), List.of(objectives(), zigzag()));
  }

  private Panel objectives() {
    var points = sample(0, Math.max(1, 1.3 * Math.max(fastest.tAvg(), plan.tAvg())));
    List<Series> series = new ArrayList<>();
    series.add(Series.solid(E2, curve(points, OperatingPoint::timeEfficiency)));
    series.add(
        Series.dashed(
            "E1, the source's limit: E / ωM", curve(points, OperatingPoint::sourceLimit)));
    List<Mark> marks = new ArrayList<>(List.of(optimum()));
    if (problem.objective() == Objective.PACKETS) {
      String label = "packet efficiency: E / (ωM + t_avg)";
      series.add(Series.solid(label, curve(points, OperatingPoint::packetEfficiency)));
      marks.add(mark("this plan", plan, plan.packetEfficiency()));
    } else if (!plan.equals(fastest)) {
      marks.add(mark("this plan", plan, plan.timeEfficiency()));
    }
    return new Panel("The objectives", X_LABEL, Y_LABEL, series, marks);
  }

  private Panel zigzag() {
    // Show the segment to the left of the optimum too, within 1% to 20% of the optimum's t_avg.
    double scale = Math.max(1, fastest.tAvg());
    double toTooth = fastest.tAvg() - Segment.of(model, fastest.batches() + 1).left();
    double reach = Math.min(Math.max(toTooth, 0.01 * scale), 0.2 * scale);
    var points = sample(Math.max(0, fastest.tAvg() - reach), fastest.tAvg() + reach);
    return new Panel(
        "The zigzag near the optimum",
        X_LABEL,
        Y_LABEL,
        List.of(Series.solid(E2, curve(points, OperatingPoint::timeEfficiency))),
        List.of(optimum()));
  }

  private Mark optimum() {
    return mark("optimum", fastest, fastest.timeEfficiency());
  }

  private static Mark mark(String name, Plan at, double efficiency) {
    String label =
        String.format(
            Locale.ROOT,
            "%s: %.4f at t_avg = %.2f, B = %d",
            name,
            efficiency,
            at.tAvg(),
            at.batches());
    return new Mark(label, at.tAvg(), efficiency);
  }

  private List<OperatingPoint> sample(double from, double to) {
    return IntStream.rangeClosed(0, SAMPLES)
        .mapToObj(i -> model.at(from + (to - from) * i / SAMPLES))
        .toList();
  }

  private static List<Point> curve(
      List<OperatingPoint> points, ToDoubleFunction<OperatingPoint> efficiency) {
    return points.stream().map(p -> new Point(p.tAvg(), efficiency.applyAsDouble(p))).toList();
  }
}
