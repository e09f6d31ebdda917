package batsnet.internal.benchmark;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** How every figure is taken, ours and the baseline's alike: as the median of many short runs. */
final class Runs {
  static final int COUNT = 15;
  static final int LENGTH_MS = 200;

  private Runs() {}

  static double median(DoubleStream results) {
    return new Median().evaluate(results.toArray());
  }
}
