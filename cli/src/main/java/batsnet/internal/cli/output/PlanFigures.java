package batsnet.internal.cli.output;

import batsnet.core.Objective;
import batsnet.internal.cli.option.Sweep;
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

/**
 * The paper's two figures: its objectives against t_avg, and their zigzag near the optimum. Each
 * batch size has a row of both, and each F a curve. The zigzag is that of the smallest F.
 */
public final class PlanFigures {
  static final String Y_LABEL = "input packets per slot";

  /** The points of a curve: about one for each pixel of a panel's width. */
  private static final int SAMPLES = 400;

  private static final String X_LABEL = Sweep.Setting.T_AVG.axisLabel();

  /** One point of a curve. The components are the columns of the CSV file. */
  public record Row(
      String figure,
      long packets,
      int batchSize,
      double tAvg,
      long batches,
      double timeEfficiency,
      double sourceLimit,
      double packetEfficiency) {}

  /** A case, with its model and the plan that is fastest. */
  private record Curve(Problem problem, Plan plan, Model model, Plan fastest) {
    static Curve of(PlanCase solved) {
      Problem problem = solved.problem();
      var forTime =
          new Problem(problem.channel(), problem.packets(), problem.batchSize(), Objective.TIME);
      return new Curve(problem, solved.plan(), new Model(problem), Planner.best(forTime));
    }

    String label() {
      return "E2, time efficiency: E / (t_avg + D/B), F = " + problem.packets();
    }
  }

  private final List<Row> rows = new ArrayList<>();
  private final Chart chart;

  /** Takes cases in order of F. Each plan is marked too, where it is not the optimum. */
  public PlanFigures(List<PlanCase> cases) {
    List<Panel> panels = new ArrayList<>();
    for (List<PlanCase> ofOneM : PlanCase.groups(cases, Problem::batchSize)) {
      List<Curve> curves = ofOneM.stream().map(Curve::of).toList();
      panels.add(objectives(curves));
      panels.add(zigzag(curves.get(0)));
    }
    chart = new Chart(PlanCase.describe(cases), panels, 2);
  }

  public Chart chart() {
    return chart;
  }

  /** Every point that the chart draws. */
  public List<Row> rows() {
    return rows;
  }

  private Panel objectives(List<Curve> curves) {
    double most =
        curves.stream()
            .mapToDouble(each -> Math.max(each.fastest.tAvg(), each.plan.tAvg()))
            .max()
            .orElseThrow();
    Problem problem = curves.get(0).problem;
    List<Series> series = new ArrayList<>();
    List<Mark> marks = new ArrayList<>();
    List<OperatingPoint> points = List.of();
    for (Curve curve : curves) {
      points = sample("objectives", curve, 0, Math.max(1, 1.3 * most));
      series.add(Series.solid(curve.label(), line(points, OperatingPoint::timeEfficiency)));
      marks.add(optimum(curve));
      if (problem.objective() == Objective.TIME && !curve.plan.equals(curve.fastest)) {
        marks.add(mark("this plan", curve.plan, curve.plan.timeEfficiency()));
      }
    }
    // Neither of these depends on F.
    series.add(
        Series.dashed("E1, the source's limit: E / ωM", line(points, OperatingPoint::sourceLimit)));
    if (problem.objective() == Objective.PACKETS) {
      String label = "packet efficiency: E / (ωM + t_avg)";
      series.add(Series.solid(label, line(points, OperatingPoint::packetEfficiency)));
      marks.add(mark("this plan", curves.get(0).plan, curves.get(0).plan.packetEfficiency()));
    }
    return new Panel("The objectives, M = " + problem.batchSize(), X_LABEL, Y_LABEL, series, marks);
  }

  private Panel zigzag(Curve curve) {
    // Show the segment to the left of the optimum too, within 1% to 20% of the optimum's t_avg.
    double best = curve.fastest.tAvg();
    double scale = Math.max(1, best);
    double toTooth = best - Segment.of(curve.model, curve.fastest.batches() + 1).left();
    double reach = Math.min(Math.max(1.5 * toTooth, 0.01 * scale), 0.2 * scale);
    var points = sample("zigzag", curve, Math.max(0, best - reach), best + 1.5 * reach);
    return new Panel(
        "The zigzag near the optimum, M = " + curve.problem.batchSize(),
        X_LABEL,
        Y_LABEL,
        List.of(Series.solid(curve.label(), line(points, OperatingPoint::timeEfficiency))),
        List.of(optimum(curve)));
  }

  private static Mark optimum(Curve curve) {
    return mark("optimum", curve.fastest, curve.fastest.timeEfficiency());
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

  /** Evaluates a curve, and keeps its points as rows. */
  private List<OperatingPoint> sample(String figure, Curve curve, double from, double to) {
    List<OperatingPoint> points =
        IntStream.rangeClosed(0, SAMPLES)
            .mapToObj(i -> curve.model.at(from + (to - from) * i / SAMPLES))
            .toList();
    for (OperatingPoint at : points) {
      rows.add(
          new Row(
              figure,
              curve.problem.packets(),
              curve.problem.batchSize(),
              at.tAvg(),
              at.batches(),
              at.timeEfficiency(),
              at.sourceLimit(),
              at.packetEfficiency()));
    }
    return points;
  }

  private static List<Point> line(
      List<OperatingPoint> points, ToDoubleFunction<OperatingPoint> efficiency) {
    return points.stream().map(p -> new Point(p.tAvg(), efficiency.applyAsDouble(p))).toList();
  }
}
