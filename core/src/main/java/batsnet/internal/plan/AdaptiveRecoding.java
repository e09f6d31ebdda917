package batsnet.internal.plan;

import java.util.Arrays;

/**
 * Shares recoded packets among batches so that the sink's expected rank is greatest. E(r, t) is
 * concave, so the greedy order is optimal: each step raises by one the t[r] whose next packet gains
 * most. The order does not depend on h, so a rank that the model thinks impossible still gets the
 * packets that are worth as much as everyone else's.
 */
final class AdaptiveRecoding {
  /** A packet that gains less than this share of the best packet's gain is not worth sending. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A t-vector with its mean hᵀt and the rank E = R + Σ h[r]·E(r, t[r]) that it gives the sink. */
  record Allocation(TVector t, double tAvg, double expectedRank) {}

  private final int batchSize;
  private final int[] raised;
  private final double[] gain;

  /** Element i of this array and of the next is the value after i greedy steps. */
  private final double[] tAvg;

  private final double[] rank;
  private final int usefulSteps;

  AdaptiveRecoding(double[] h, ExpectedRank expected, double overheard) {
    batchSize = h.length - 1;
    int steps = batchSize * expected.mostPackets();
    raised = new int[steps];
    gain = new double[steps];
    tAvg = new double[steps + 1];
    rank = new double[steps + 1];
    rank[0] = overheard;
    int[] t = new int[batchSize + 1];
    double[] nextGain = new double[batchSize + 1];
    Arrays.setAll(nextGain, r -> expected.increment(r, 0));
    int useful = 0;
    for (int step = 0; step < steps; step++) {
      int r = mostGainful(nextGain, t);
      raised[step] = r;
      gain[step] = nextGain[r];
      nextGain[r] = ++t[r] < expected.mostPackets() ? expected.increment(r, t[r]) : -1;
      tAvg[step + 1] = tAvg[step] + h[r];
      rank[step + 1] = rank[step] + h[r] * gain[step];
      if (gain[step] > NEGLIGIBLE * gain[0]) {
        useful = step + 1;
      }
    }
    usefulSteps = useful;
  }

  /** Ties go to the rank with the fewest packets, since even batches leave the relay least idle. */
  private static int mostGainful(double[] nextGain, int[] t) {
    int best = t.length - 1;
    for (int r = best - 1; r > 0; r--) {
      if (nextGain[r] > nextGain[best] || (nextGain[r] == nextGain[best] && t[r] < t[best])) {
        best = r;
      }
    }
    return best;
  }

  /** The t_avg beyond which packets gain next to nothing. */
  double usefulTAvg() {
    return tAvg[usefulSteps];
  }

  /** No packets for any rank, not even for one that is thought to cost nothing. */
  Allocation silence() {
    return after(0);
  }

  /** The best vector whose mean is {@code budget}, or as near as the bound on t[r] allows. */
  Allocation spend(double budget) {
    int limit = budget <= usefulTAvg() ? usefulSteps : raised.length;
    return after(stepsToReach(tAvg, budget, limit));
  }

  /** The t_avg at which the sink expects this rank, kept between 0 and {@link #usefulTAvg}. */
  double tAvgFor(double expectedRank) {
    return interpolate(tAvg, stepsToReach(rank, expectedRank, usefulSteps));
  }

  /**
   * The vector with the greatest E / (sourceSlots + t_avg). A packet raises that ratio just as long
   * as it gains more than the ratio.
   */
  Allocation mostPerTransmission(double sourceSlots) {
    int step = 0;
    while (step < usefulSteps && gain[step] > rank[step] / (sourceSlots + tAvg[step])) {
      step++;
    }
    return after(step);
  }

  /** The last point, in steps and at most {@code limit}, where a rising total is within target. */
  private static double stepsToReach(double[] total, double target, int limit) {
    int step = 0;
    while (step < limit && total[step + 1] <= target) {
      step++;
    }
    if (step == limit || target <= total[step]) {
      return step;
    }
    return step + (target - total[step]) / (total[step + 1] - total[step]);
  }

  private Allocation after(double steps) {
    double[] t = new double[batchSize + 1];
    for (int step = 0; step < steps; step++) {
      t[raised[step]] += Math.min(1, steps - step);
    }
    return new Allocation(new TVector(t), interpolate(tAvg, steps), interpolate(rank, steps));
  }

  private static double interpolate(double[] total, double steps) {
    int whole = (int) steps;
    double fraction = steps - whole;
    return fraction == 0
        ? total[whole]
        : total[whole] + fraction * (total[whole + 1] - total[whole]);
  }
}
