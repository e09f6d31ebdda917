package batsnet.internal.plot;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * A linear scale that runs between two multiples of a round step. Ticks are decimals, so that they
 * print as 0.3 and never as 0.30000000000000004.
 *
 * @param step 1, 2 or 5 times a power of ten
 * @param first the lowest tick, in steps
 * @param last the highest tick, in steps
 */
record Axis(BigDecimal step, long first, long last) {
  private static final int MOST_STEPS = 8;

  /** Values closer than this share of their size count as one, as do a value and a tick. */
  private static final double SAME = 1e-9;

  static Axis covering(DoubleStream values) {
    var range = values.summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    if (high - low <= SAME * Math.abs(high)) {
      double margin = high == 0 ? 1 : Math.abs(high) / 10;
      low -= margin;
      high += margin;
    }
    BigDecimal step = roundStep((high - low) / MOST_STEPS);
    return new Axis(
        step,
        (long) Math.floor(low / step.doubleValue() + SAME),
        (long) Math.ceil(high / step.doubleValue() - SAME));
  }

  private static BigDecimal roundStep(double least) {
    int power = (int) Math.floor(Math.log10(least));
    double digit = least / Math.pow(10, power);
    int round = digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10;
    return BigDecimal.valueOf(round, -power).stripTrailingZeros();
  }

  List<BigDecimal> ticks() {
    return LongStream.rangeClosed(first, last)
        .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)))
        .toList();
  }

  /** Where a value lies: 0 at the first tick and 1 at the last. */
  double share(double value) {
    return (value / step.doubleValue() - first) / (last - first);
  }
}
