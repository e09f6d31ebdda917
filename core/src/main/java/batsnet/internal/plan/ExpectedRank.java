package batsnet.internal.plan;

import static batsnet.internal.plan.GilbertElliott.ARRIVED;
import static batsnet.internal.plan.GilbertElliott.LOST;

/**
 * E(r, t): the rank that the sink gains from t recoded packets of a batch of rank r. The field is
 * taken to be large, so this is the mean of min(r, packets that arrive). It is kept as its
 * increments Δ(r, t) = E(r, t + 1) - E(r, t), which never grow with t.
 */
final class ExpectedRank {
  /** No batch gets more than this many times M packets: enough for a loss of 90%. */
  private static final int MOST_PER_SOURCE_PACKET = 16;

  /**
   * Increments are rounded to this share of the arrival rate, so that those which differ only by
   * rounding error tie, and the tail ends at 0.
   */
  private static final double PRECISION = 0x1p-32;

  private final double[][] increment;
  private final double quantum;

  private ExpectedRank(int batchSize, double quantum) {
    this.increment = new double[batchSize + 1][MOST_PER_SOURCE_PACKET * batchSize];
    this.quantum = quantum;
  }

  /** E(r, t) across one link, for r up to {@code batchSize}. */
  static ExpectedRank across(GilbertElliott link, int batchSize) {
    var expected = new ExpectedRank(batchSize, PRECISION * link.steady(ARRIVED));
    // The chance that i packets have arrived so far and that the next will arrive, or be lost.
    double[] arrives = new double[batchSize];
    double[] lost = new double[batchSize];
    arrives[0] = link.steady(ARRIVED);
    lost[0] = link.steady(LOST);
    for (int t = 0; t < expected.mostPackets(); t++) {
      double useful = 0;
      for (int r = 1; r <= batchSize; r++) {
        useful += arrives[r - 1];
        expected.increment[r][t] = expected.rounded(useful);
      }
      if (expected.increment[batchSize][t] == 0) {
        break;
      }
      for (int i = batchSize - 1; i >= 0; i--) {
        double byArrival = i == 0 ? 0 : arrives[i - 1];
        arrives[i] = byArrival * link.step(ARRIVED, ARRIVED) + lost[i] * link.step(LOST, ARRIVED);
        lost[i] = byArrival * link.step(ARRIVED, LOST) + lost[i] * link.step(LOST, LOST);
      }
    }
    return expected;
  }

  /**
   * E(k, t) for the relay's own rank k: the mean of E(r, t) over the innovative rank r, given k.
   */
  ExpectedRank byOwnRank(InnovativeRank ranks) {
    int batchSize = increment.length - 1;
    var expected = new ExpectedRank(batchSize, quantum);
    for (int k = 1; k <= batchSize; k++) {
      double[] chance = ranks.givenOwnRank(k);
      for (int t = 0; t < mostPackets() && increment[k][t] > 0; t++) {
        double mean = 0;
        for (int r = 1; r <= k; r++) {
          mean += chance[r] * increment[r][t];
        }
        expected.increment[k][t] = rounded(mean);
      }
    }
    return expected;
  }

  /** The bound on t. */
  int mostPackets() {
    return increment[0].length;
  }

  /** Δ(r, t), for t below {@link #mostPackets}. */
  double increment(int rank, int packets) {
    return increment[rank][packets];
  }

  private double rounded(double gain) {
    return gain == 0 ? 0 : Math.rint(gain / quantum) * quantum;
  }
}
