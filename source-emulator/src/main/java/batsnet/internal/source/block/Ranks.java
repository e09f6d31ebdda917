package batsnet.internal.source.block;

import java.util.List;

/**
 * The ranks with which batches reach a sink, of those that reach it at all.
 *
 * @param shares how often each rank from 1 to M occurs, in any unit; empty until measured
 */
public record Ranks(int batchSize, List<Integer> shares, double mean, double variance) {
  /** How much is credited to batches that no receipt has counted yet. */
  enum Credit {
    /** Slightly more than the mean rank, so that the source seldom sends a batch too many. */
    OPTIMISTIC,
    MEAN,
    /** The mean rank less a margin, which the batches almost surely reach. */
    SURE
  }

  private static final double OPTIMISM = 1.05;
  private static final double SURE_DEVIATIONS = 2.5;

  /** A sink measures its ranks over about this many batches, so the mean itself is uncertain. */
  private static final double SAMPLES = 256;

  /**
   * Ranks under which every batch arrives whole. They are assumed until a receipt gives measured
   * ones.
   */
  static Ranks full(int batchSize) {
    return new Ranks(batchSize, List.of(), batchSize, 0);
  }

  /** These ranks, or a receipt's if it has measured any. */
  Ranks updated(List<Integer> measured) {
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (int rank = 1; rank <= measured.size(); rank++) {
      total += measured.get(rank - 1);
      sum += rank * measured.get(rank - 1);
      squares += rank * rank * measured.get(rank - 1);
    }
    double average = sum / total;
    return measured.size() != batchSize || total == 0
        ? this
        : new Ranks(batchSize, measured, average, Math.max(0, squares / total - average * average));
  }

  /** The rank that so many batches are taken to bring. */
  double credit(int batches, Credit credit) {
    return switch (credit) {
      case OPTIMISTIC -> OPTIMISM * mean * batches;
      case MEAN -> mean * batches;
      case SURE ->
          mean * batches
              - SURE_DEVIATIONS * Math.sqrt(variance * batches * (1 + batches / SAMPLES));
    };
  }

  /** The probability of each rank from 0 to M. */
  double[] distribution() {
    double total = shares.stream().mapToInt(Integer::intValue).sum();
    double[] distribution = new double[batchSize + 1];
    for (int rank = 1; rank <= batchSize; rank++) {
      distribution[rank] = shares.get(rank - 1) / total;
    }
    return distribution;
  }
}
