package batsnet.internal.plan;

import static batsnet.internal.plan.LossChain.ARRIVED;
import static batsnet.internal.plan.LossChain.LOST;

/**
 * E(r, t): the rank that the sink gains from t recoded packets of a batch of rank r. The field is
 * taken to be large, so this is the mean of min(r, packets that arrive). It is kept as its
 * increments Δ(r, t) = E(r, t + 1) - E(r, t), which never grow with t.
 */
final class ExpectedRank {
  /** No batch gets more than this many times M packets: enough for a loss of 90%. */
  private static final int MOST_PER_SOURCE_PACKET = 16;

  /** Increments below this share of the arrival rate are rounding error. */
  private static final double NOISE = 1e-12;

  private final double[][] increment;

  private ExpectedRank(double[][] increment) {
    this.increment = increment;
  }

  /** E(r, t) across one link, for r up to {@code batchSize}. */
  static ExpectedRank across(LossChain link, int batchSize) {
    int mostPackets = MOST_PER_SOURCE_PACKET * batchSize;
    double[][] increment = new double[batchSize + 1][mostPackets];
    // The chance that i packets have arrived so far and that the next will arrive, or be lost.
    double[] arrives = new double[batchSize];
    double[] lost = new double[batchSize];
    arrives[0] = link.steady(ARRIVED);
    lost[0] = link.steady(LOST);
    for (int t = 0; t < mostPackets; t++) {
      double useful = 0;
      for (int r = 1; r <= batchSize; r++) {
        useful += arrives[r - 1];
        // While t < r every arrival is useful. Saying so keeps those ties exact.
        double gain = t < r ? link.steady(ARRIVED) : Math.min(useful, link.steady(ARRIVED));
        increment[r][t] = gain > NOISE * link.steady(ARRIVED) ? gain : 0;
      }
      if (increment[batchSize][t] == 0) {
        break;
      }
      for (int i = batchSize - 1; i >= 0; i--) {
        double byArrival = i == 0 ? 0 : arrives[i - 1];
        arrives[i] = byArrival * link.step(ARRIVED, ARRIVED) + lost[i] * link.step(LOST, ARRIVED);
        lost[i] = byArrival * link.step(ARRIVED, LOST) + lost[i] * link.step(LOST, LOST);
      }
    }
    return new ExpectedRank(increment);
  }

  /** The same function of the relay's own rank k: the mean over the innovative rank given k. */
  ExpectedRank byOwnRank(InnovativeRank ranks) {
    double[][] mean = new double[increment.length][mostPackets()];
    for (int k = 1; k < increment.length; k++) {
      double[] chance = ranks.givenOwnRank(k);
      for (int r = 1; r <= k; r++) {
        for (int t = 0; t < mostPackets(); t++) {
          mean[k][t] += chance[r] * increment[r][t];
        }
      }
    }
    return new ExpectedRank(mean);
  }

  /** The bound on t. */
  int mostPackets() {
    return increment[0].length;
  }

  /** Δ(r, t), for t below {@link #mostPackets}. */
  double increment(int rank, int packets) {
    return increment[rank][packets];
  }
}
