package batsnet.internal.code;

/**
 * What a batch does for the decoder, per unit of rank, when its rank is random and each of its
 * columns is still unknown with probability y.
 */
final class RankProfile {
  // above[k] = P(rank > k) / E[rank]
  private final double[] above;
  private final double total;

  /** Takes the weights of the ranks 0 to M, which need not sum to 1. */
  RankProfile(double[] weights) {
    above = new double[weights.length - 1];
    double tail = 0;
    double sum = 0;
    for (int k = above.length - 1; k >= 0; k--) {
      tail += weights[k + 1];
      above[k] = tail;
      sum += tail;
    }
    total = sum;
    for (int k = 0; k < above.length; k++) {
      above[k] /= total;
    }
  }

  /** Tells whether any batch has a rank above zero. If none has, nothing else here is defined. */
  boolean deliversRank() {
    return total > 0 && Double.isFinite(total);
  }

  /** Returns the profile of batches of the same size that all arrive whole. */
  RankProfile lossless() {
    double[] weights = new double[above.length + 1];
    weights[above.length] = 1;
    return new RankProfile(weights);
  }

  /** Returns the equations that bear on unknown columns: E[min(rank, unknowns)]. */
  double useful(int degree, double y) {
    double[] unknowns = binomial(degree, y);
    double more = 1;
    double sum = 0;
    for (int k = 0; k < above.length; k++) {
      more -= unknowns[k];
      sum += above[k] * more;
    }
    return sum;
  }

  /** Returns the columns that the batch could solve: degree * P(other unknowns < rank). */
  double solvable(int degree, double y) {
    double[] others = binomial(degree - 1, y);
    double sum = 0;
    for (int k = 0; k < above.length; k++) {
      sum += above[k] * others[k];
    }
    return degree * sum;
  }

  /** Returns the first M terms of Binomial(n, p), for p below 1. */
  private double[] binomial(int n, double p) {
    double[] terms = new double[above.length];
    terms[0] = Math.pow(1 - p, n);
    for (int k = 1; k < terms.length && k <= n; k++) {
      terms[k] = terms[k - 1] * (n - k + 1) / k * p / (1 - p);
    }
    return terms;
  }
}
