package batsnet.internal.relay;

import batsnet.internal.link.LossEstimator;

/**
 * Measures the link from source to sink, from the reports' maps of overheard packets. Reports
 * overlap, so each batch is counted once. If a late packet turns up in a later report, the count is
 * corrected, and batches are from then on left to age that long first.
 */
final class Overhearing {
  /** A power of two, and more batches than an honest report has. */
  private static final int REMEMBERED = 64;

  /** Less than any report covers. */
  private static final int MAX_AGE = 12;

  final LossEstimator estimator;

  private final int batchSize;
  private final long wholeBatch;
  private final int[] batches = new int[REMEMBERED];
  private final int[] ranks = new int[REMEMBERED];
  private final long[] missed = new long[REMEMBERED];
  private final boolean[] counted = new boolean[REMEMBERED];
  private int ripeAge = 1;

  Overhearing(int batchSize, double priorLoss) {
    this.estimator = new LossEstimator(priorLoss);
    this.batchSize = batchSize;
    this.wholeBatch = -1L >>> (Long.SIZE - batchSize);
  }

  /** Takes a report's entries, oldest first, and returns the rank that the sink has gained. */
  int read(ReportEntry seen) {
    int slot = seen.batch & (REMEMBERED - 1);
    if (batches[slot] != seen.batch) {
      batches[slot] = seen.batch;
      ranks[slot] = 0;
      missed[slot] = 0;
      counted[slot] = false;
    }
    long nowMissed = wholeBatch & ~seen.overheard;
    if (counted[slot] ? nowMissed != missed[slot] : seen.age >= ripeAge) {
      ripeAge = counted[slot] ? Math.min(MAX_AGE, Math.max(ripeAge, seen.age)) : ripeAge;
      long carry = missed[(seen.batch - 1) & (REMEMBERED - 1)] >>> (batchSize - 1);
      estimator.observe(
          counted[slot] ? 0 : batchSize,
          Long.bitCount(nowMissed) - Long.bitCount(missed[slot]),
          runs(nowMissed, carry) - runs(missed[slot], carry));
      missed[slot] = nowMissed;
      counted[slot] = true;
    }
    int gain = seen.wanted ? Math.max(0, seen.rank - ranks[slot]) : 0;
    ranks[slot] += gain;
    return gain;
  }

  /** The runs of losses that start in this batch; {@code carry} is 1 if the last ended in one. */
  private static int runs(long missed, long carry) {
    return Long.bitCount(missed & ~(missed << 1 | carry));
  }
}
