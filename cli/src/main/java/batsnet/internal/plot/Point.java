package batsnet.internal.plot;

/**
 * One point of a series.
 *
 * @param error how far an error bar reaches above and below y, or 0 for none
 */
public record Point(double x, double y, double error) {
  /** A point with no error bar. */
  public Point(double x, double y) {
    this(x, y, 0);
  }
}
