package batsnet.internal.hop;

import java.util.Arrays;

/** The chance of each rank that a next hop may lack of a batch, as packets come and go. */
public final class DeficitChances {
  private final double[] chances;
  private int highest;

  public DeficitChances(int batchSize) {
    chances = new double[batchSize + 2];
  }

  /** Starts again from a deficit that is known. */
  public void set(int deficit) {
    Arrays.fill(chances, 0);
    chances[deficit] = 1;
    highest = deficit;
  }

  /** Adds a row, which the next hop lacks with some chance. */
  public void raise(double chance) {
    for (int d = ++highest; d > 0; d--) {
      chances[d] = chances[d] * (1 - chance) + chances[d - 1] * chance;
    }
    chances[0] *= 1 - chance;
  }

  /** Sends a combination, which makes up for any one row unless it is lost. */
  public void lower(double loss) {
    chances[0] += chances[1] * (1 - loss);
    for (int d = 1; d <= highest; d++) {
      chances[d] = chances[d] * loss + chances[d + 1] * (1 - loss);
    }
  }

  /** The chance that anything is lacking. It is a sum, so that a tiny one is not rounded to 0. */
  public double ofAny() {
    double sum = 0;
    for (int deficit = 1; deficit <= highest; deficit++) {
      sum += chances[deficit];
    }
    return Math.min(1, sum);
  }

  public double mean() {
    double sum = 0;
    for (int deficit = 1; deficit <= highest; deficit++) {
      sum += deficit * chances[deficit];
    }
    return sum;
  }
}
