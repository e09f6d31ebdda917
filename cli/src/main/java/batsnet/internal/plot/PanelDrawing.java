package batsnet.internal.plot;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Lays one panel out, in pixels. The legend goes underneath, where it can hide no data. */
final class PanelDrawing {
  static final int WIDTH = 480;

  private static final int LEFT = 76;
  private static final int RIGHT = WIDTH - 24;
  private static final int TOP = 30;
  private static final int BOTTOM = TOP + 280;
  private static final int LEGEND_TOP = BOTTOM + 58;
  private static final int LEGEND_ROW = 18;

  /** From Okabe and Ito's palette, which stays distinct under colour blindness. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

  private static final List<String> MARK_FILLS =
      List.of("#222", "white", "#aaa", "#fe6", "#8df", "#f9b");

  private final Panel panel;
  private final Axis xAxis;
  private final Axis yAxis;

  PanelDrawing(Panel panel) {
    this.panel = panel;
    List<Point> all =
        Stream.concat(
                panel.series().stream().flatMap(series -> series.points().stream()),
                panel.marks().stream().map(mark -> new Point(mark.x(), mark.y())))
            .toList();
    xAxis = Axis.covering(all.stream().mapToDouble(Point::x));
    yAxis =
        Axis.covering(
            all.stream()
                .flatMapToDouble(p -> DoubleStream.of(p.y() - p.error(), p.y() + p.error())));
  }

  int height() {
    return LEGEND_TOP + LEGEND_ROW * (panel.series().size() + panel.marks().size());
  }

  void draw(Svg svg) {
    drawAxes(svg);
    int row = LEGEND_TOP;
    for (int i = 0; i < panel.series().size(); i++, row += LEGEND_ROW) {
      drawSeries(svg, panel.series().get(i), COLOURS.get(i % COLOURS.size()), row);
    }
    for (int i = 0; i < panel.marks().size(); i++, row += LEGEND_ROW) {
      drawMark(svg, panel.marks().get(i), MARK_FILLS.get(i % MARK_FILLS.size()), row);
    }
  }

  private void drawAxes(Svg svg) {
    svg.add("<g text-anchor='middle'>");
    for (BigDecimal tick : xAxis.ticks()) {
      double x = x(tick.doubleValue());
      svg.add("<path d='M%s %sV%s' stroke='#e4e4e4'/>", x, TOP, BOTTOM);
      svg.add("<text x='%s' y='%s'>%s</text>", x, BOTTOM + 17, tick.toPlainString());
    }
    for (BigDecimal tick : yAxis.ticks()) {
      double y = y(tick.doubleValue());
      String number = tick.toPlainString();
      svg.add("<path d='M%s %sH%s' stroke='#e4e4e4'/>", LEFT, y, RIGHT);
      svg.add("<text x='%s' y='%s' text-anchor='end'>%s</text>", LEFT - 6, y + 4, number);
    }
    int centre = (LEFT + RIGHT) / 2;
    int middle = (TOP + BOTTOM) / 2;
    svg.add("<path d='M%s %sV%sH%s' fill='none' stroke='#666'/>", LEFT, TOP, BOTTOM, RIGHT);
    svg.add("<text x='%s' y='%s' font-weight='bold'>%s</text>", centre, TOP - 12, panel.title());
    svg.add("<text x='%s' y='%s'>%s</text>", centre, BOTTOM + 36, panel.xLabel());
    svg.add("<text transform='translate(18 %s) rotate(-90)'>%s</text>", middle, panel.yLabel());
    svg.add("</g>");
  }

  private void drawSeries(Svg svg, Series series, String colour, int row) {
    String dashes = series.isDashed() ? "6 4" : "none";
    String line =
        series.points().stream()
            .map(p -> Svg.coordinate(x(p.x())) + "," + Svg.coordinate(y(p.y())))
            .collect(joining(" "));
    svg.add("<g fill='none' stroke='%s' stroke-width='1.6' stroke-linejoin='round'>", colour);
    svg.add("<polyline points='%s' stroke-dasharray='%s'/>", line, dashes);
    svg.add("<path d='M%s %sh26' stroke-dasharray='%s'/>", LEFT, row, dashes);
    for (Point p : series.points()) {
      // A line through one point would not show.
      if (p.error() > 0 || series.points().size() == 1) {
        double above = y(p.y() + p.error());
        double below = y(p.y() - p.error());
        svg.add("<path d='M%s %sh8m-4 0V%sm-4 0h8'/>", x(p.x()) - 4, above, below);
        svg.add("<circle cx='%s' cy='%s' r='2' fill='%s'/>", x(p.x()), y(p.y()), colour);
      }
    }
    svg.add("</g>");
    label(svg, series.label(), row);
  }

  private void drawMark(Svg svg, Mark mark, String fill, int row) {
    svg.add("<g fill='%s' stroke='#222' stroke-width='1.4'>", fill);
    svg.add("<circle cx='%s' cy='%s' r='4'/>", x(mark.x()), y(mark.y()));
    svg.add("<circle cx='%s' cy='%s' r='4'/>", LEFT + 13, row);
    svg.add("</g>");
    label(svg, mark.label(), row);
  }

  private static void label(Svg svg, String label, int row) {
    svg.add("<text x='%s' y='%s'>%s</text>", LEFT + 34, row + 4, label);
  }

  private double x(double value) {
    return LEFT + xAxis.share(value) * (RIGHT - LEFT);
  }

  private double y(double value) {
    return BOTTOM - yAxis.share(value) * (BOTTOM - TOP);
  }
}
