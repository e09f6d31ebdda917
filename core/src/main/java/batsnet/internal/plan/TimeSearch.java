package batsnet.internal.plan;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Finds the t_avg with the greatest time efficiency, as the paper does: first the best end point of
 * any segment, then the best point of the segments beside it. Golden sections stand in for the
 * paper's two sweeps, so the cost grows only with log F.
 */
final class TimeSearch {
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** This many are tried one by one: a golden section's probes could round to the same B. */
  private static final int LAST_SEGMENTS = 5;

  /** How finely a huge B is found, as a share of its value. */
  private static final double BATCHES_RESOLUTION = 1e-9;

  /** How finely t_avg is found, as a share of its value. */
  private static final double T_AVG_RESOLUTION = 5e-4;

  private static final Comparator<OperatingPoint> BY_EFFICIENCY =
      Comparator.comparingDouble(OperatingPoint::timeEfficiency);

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
    return LongStream.of(batches, Math.max(fewest, batches - 1))
        .distinct()
        .mapToObj(b -> bestIn(Segment.of(model, b)))
        .max(BY_EFFICIENCY)
        .orElseThrow();
  }

  /** A left end is never better than the right end that it touches, which has one batch more. */
  private OperatingPoint bestEnd(long fewest, long most) {
    double resolution = Math.max(LAST_SEGMENTS, most * BATCHES_RESOLUTION);
    Bracket bracket =
        narrow(fewest, most, resolution, b -> rightEnd(Math.round(b)).timeEfficiency());
    return LongStream.rangeClosed(0, LAST_SEGMENTS)
        .map(i -> Math.round(bracket.low() + i * (bracket.high() - bracket.low()) / LAST_SEGMENTS))
        .distinct()
        .mapToObj(this::rightEnd)
        .max(BY_EFFICIENCY)
        .orElseThrow();
  }

  private OperatingPoint rightEnd(long batches) {
    return model.at(Segment.of(model, batches).right());
  }

  /** Algorithm 2: the best point between the ends of a segment. */
  private OperatingPoint bestIn(Segment segment) {
    double resolution = T_AVG_RESOLUTION * segment.right();
    Bracket bracket =
        narrow(segment.left(), segment.right(), resolution, t -> model.at(t).timeEfficiency());
    return DoubleStream.of(bracket.low(), bracket.high())
        .mapToObj(model::at)
        .max(BY_EFFICIENCY)
        .orElseThrow();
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
