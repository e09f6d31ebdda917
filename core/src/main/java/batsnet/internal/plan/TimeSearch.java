package batsnet.internal.plan;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds the t_avg with the greatest time efficiency, as the paper does: first the best end point of
 * any segment, then the best point of the segments beside it. A golden section over B stands in for
 * trying every segment, so the cost grows only with log F.
 */
final class TimeSearch {
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /**
   * The last few segments are tried one by one, since a golden section's probes could round to the
   * same B.
   */
  private static final int LAST_SEGMENTS = 5;

  /** How finely a huge B is found, as a share of its value. */
  private static final double BATCHES_RESOLUTION = 1e-9;

  /** How finely t_avg is swept, and then found, as shares of a segment's right end. */
  private static final double SWEEP_STEP = 0.04;

  private static final double T_AVG_RESOLUTION = 5e-4;

  private record Bracket(double low, double high) {}

  private final Model model;

  TimeSearch(Model model) {
    this.model = model;
  }

  OperatingPoint best() {
    AdaptiveRecoding recoding = model.recoding();
    long fewest = model.batchesFor(recoding.spend(recoding.usefulTAvg()).expectedRank());
    // A batch never takes under ωM slots, and at t_avg = ωM it takes at most 2ωM. So a point with
    // less than half of that one's rank cannot win.
    double matched = Math.min(model.problem().sourceSlots(), recoding.usefulTAvg());
    double leastRank =
        Math.max(recoding.silence().expectedRank(), recoding.spend(matched).expectedRank() / 2);
    long batches = bestEnd(fewest, model.batchesFor(leastRank)).batches();
    return bestOf(
        LongStream.of(batches, Math.max(fewest, batches - 1))
            .distinct()
            .mapToObj(b -> bestIn(Segment.of(model, b))));
  }

  /** A left end is never better than the right end that it touches, which has one batch more. */
  private OperatingPoint bestEnd(long fewest, long most) {
    double resolution = Math.max(LAST_SEGMENTS, most * BATCHES_RESOLUTION);
    Bracket bracket =
        narrow(
            (double) fewest,
            (double) most,
            resolution,
            b -> rightEnd(Math.round(b)).timeEfficiency());
    return bestOf(
        evenly(bracket.low(), bracket.high(), LAST_SEGMENTS)
            .mapToLong(Math::round)
            .distinct()
            .mapToObj(this::rightEnd));
  }

  private OperatingPoint rightEnd(long batches) {
    return model.at(Segment.of(model, batches).right());
  }

  /**
   * Algorithm 2: the best point of a segment. The curve ripples as each t[r] takes its turn to
   * grow, so a sweep picks the ripple and a golden section then finds its top.
   */
  private OperatingPoint bestIn(Segment segment) {
    double left = segment.left();
    double right = segment.right();
    if (left == right) {
      return model.at(left);
    }
    int steps = (int) Math.ceil((right - left) / right / SWEEP_STEP);
    double step = (right - left) / steps;
    OperatingPoint swept = bestOf(evenly(left, right, steps).mapToObj(model::at));
    Bracket top =
        narrow(
            Math.max(left, swept.tAvg() - step),
            Math.min(right, swept.tAvg() + step),
            T_AVG_RESOLUTION * right,
            t -> model.at(t).timeEfficiency());
    return bestOf(Stream.of(swept, model.at((top.low() + top.high()) / 2)));
  }

  private static DoubleStream evenly(double from, double to, int steps) {
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(i -> Math.min(to, from + (to - from) * i / steps));
  }

  private static OperatingPoint bestOf(Stream<OperatingPoint> points) {
    return points.max(Comparator.comparingDouble(OperatingPoint::timeEfficiency)).orElseThrow();
  }

  /** Golden-section search for the peak of a function that rises and then falls. */
  private static Bracket narrow(double low, double high, double width, DoubleUnaryOperator f) {
    if (high - low <= width) {
      return new Bracket(low, high);
    }
    double atLower = f.applyAsDouble(high - GOLDEN * (high - low));
    double atUpper = f.applyAsDouble(low + GOLDEN * (high - low));
    while (high - low > width) {
      if (atLower >= atUpper) {
        high = low + GOLDEN * (high - low);
        atUpper = atLower;
        atLower = f.applyAsDouble(high - GOLDEN * (high - low));
      } else {
        low = high - GOLDEN * (high - low);
        atLower = atUpper;
        atUpper = f.applyAsDouble(low + GOLDEN * (high - low));
      }
    }
    return new Bracket(low, high);
  }
}
