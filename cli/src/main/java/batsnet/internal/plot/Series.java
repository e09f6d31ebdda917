package batsnet.internal.plot;

import java.util.List;

/**
 * A line through points, named in the legend. Its colour follows from its place in the panel.
 *
 * @param points in the order to join them; any that is not finite is left out
 */
public record Series(String label, List<Point> points, boolean isDashed) {
  /** Keeps the finite points. */
  public Series {
    points = points.stream().filter(p -> Double.isFinite(p.x() + p.y() + p.error())).toList();
  }

  /** A series with an unbroken line. */
  public static Series solid(String label, List<Point> points) {
    return new Series(label, points, false);
  }

  /** A series with a dashed line, as suits a bound. */
  public static Series dashed(String label, List<Point> points) {
    return new Series(label, points, true);
  }
}
