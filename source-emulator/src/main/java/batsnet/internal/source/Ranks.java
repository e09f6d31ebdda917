package batsnet.internal.source;

import java.util.List;

/**
 * The ranks with which batches reach a sink, of those that reach it at all.
 *
 * @param shares how often each rank from 1 to M occurs, in any unit; empty until measured
 */
record Ranks(int batchSize, List<Integer> shares, double mean) {
  /** What is assumed until a receipt has said otherwise. */
  static Ranks full(int batchSize) {
    return new Ranks(batchSize, List.of(), batchSize);
  }

  /** These ranks, or a receipt's if it has measured any. */
  Ranks updated(List<Integer> measured) {
    double total = 0;
    double sum = 0;
    for (int rank = 1; rank <= measured.size(); rank++) {
      total += measured.get(rank - 1);
      sum += rank * measured.get(rank - 1);
    }
    return measured.size() != batchSize || total == 0
        ? this
        : new Ranks(batchSize, measured, sum / total);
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
