package batsnet.internal.code;

import java.util.Arrays;

/**
 * How many columns a batch combines. Low degrees are cheap to code and to solve; too many of them
 * repeat what other batches say. Only the source needs this, as each batch carries its degree.
 */
public final class DegreeDistribution {
  /** 2^32 over the golden ratio, whose multiples spread most evenly. */
  private static final int GOLDEN_STEP = 0x9E3779B9;

  private final int[] degrees;
  private final double[] shares;

  private DegreeDistribution(int[] degrees, double[] shares) {
    this.degrees = degrees;
    this.shares = shares;
  }

  /**
   * Returns a distribution that wastes no rank on any channel, at the price of more inactivations
   * where ranks are low. It is the soliton distribution for batches that arrive whole, P(degree >
   * d) = M / d, with M raised by a margin and lowered by the precode's share of the equations.
   */
  public static DegreeDistribution initial(int packets, int batchSize) {
    int[] degrees = candidates(packets, batchSize);
    double margin = 1 + 3 * spread(packets, batchSize);
    double lowest = batchSize * margin * packets / Precode.columns(packets);
    double[] shares = new double[degrees.length];
    double left = 1;
    for (int i = 0; i < degrees.length; i++) {
      double above = i == degrees.length - 1 ? 0 : Math.min(1, lowest / degrees[i]);
      shares[i] = left - above;
      left = above;
    }
    return new DegreeDistribution(degrees, shares);
  }

  /**
   * Returns the distribution that is cheapest to decode without wasting rank, if batches arrive as
   * given. If they arrive with higher ranks, up to about 0.5% is wasted.
   *
   * @param rankDistribution the weights of the ranks 0 to M
   */
  public static DegreeDistribution optimise(int packets, int batchSize, double[] rankDistribution) {
    if (rankDistribution.length != batchSize + 1) {
      throw new IllegalArgumentException("ranks run from 0 to " + batchSize);
    }
    int[] degrees = candidates(packets, batchSize);
    return new DegreeProgram(packets, degrees, spread(packets, batchSize))
        .solve(new RankProfile(rankDistribution))
        .map(shares -> new DegreeDistribution(degrees, shares))
        .orElseGet(() -> initial(packets, batchSize));
  }

  /**
   * Returns a term of an endless sequence of degrees, which every block with this K and M allows.
   * Any run of terms matches the distribution far more closely than random draws would, so a block
   * seldom gets too many low degrees by chance.
   */
  public int degree(int term) {
    double left = Integer.toUnsignedLong(term * GOLDEN_STEP) * 0x1p-32;
    int i = 0;
    while (i < degrees.length - 1 && left >= shares[i]) {
      left -= shares[i++];
    }
    return degrees[i];
  }

  double mean() {
    double mean = 0;
    for (int i = 0; i < degrees.length; i++) {
      mean += degrees[i] * shares[i];
    }
    return mean;
  }

  /** A block of n batches strays from the mean by about 1 / sqrt(n), so degrees need a margin. */
  private static double spread(int packets, int batchSize) {
    return Math.sqrt((double) batchSize / packets);
  }

  /** Returns degrees about a tenth apart, from M, below which rank is lost, to the highest. */
  private static int[] candidates(int packets, int batchSize) {
    int highest = Block.maxDegree(packets, batchSize);
    int[] degrees = new int[highest];
    int count = 0;
    for (int degree = batchSize; degree < highest; degree += 1 + degree / 10) {
      degrees[count++] = degree;
    }
    degrees[count++] = highest;
    return Arrays.copyOf(degrees, count);
  }
}
