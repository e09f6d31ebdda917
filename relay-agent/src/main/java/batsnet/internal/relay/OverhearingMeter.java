package batsnet.internal.relay;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.link.LossEstimator;
import batsnet.internal.wire.Version1Report;
import org.jspecify.annotations.Nullable;

/** Measures the link that passes the relay by, from the hop before it to the hop after it. */
final class OverhearingMeter {
  /** A power of two, and more batches than an honest report of release 0.1.0 has. */
  private static final int REMEMBERED = 64;

  /** Less than any such report covers. */
  private static final int MAX_AGE = 12;

  private final LossEstimator estimator;
  private final int batchSize;

  private @Nullable LinkCounts last;
  private long lastPackets;

  /** The packets that have been counted as lost before the next hop's own counts said so. */
  private long presumedLost;

  private final int[] batches = new int[REMEMBERED];
  private final long[] missed = new long[REMEMBERED];
  private final boolean[] counted = new boolean[REMEMBERED];
  private int ripeAge = 1;

  OverhearingMeter(int batchSize, double priorLoss) {
    this.estimator = new LossEstimator(priorLoss);
    this.batchSize = batchSize;
  }

  LossEstimator estimator() {
    return estimator;
  }

  /**
   * Takes the next hop's counts. Those move only when it overhears a packet, so while they stand
   * still, all that the relay has seen sent is taken for lost. Otherwise a link that died would
   * keep its last good estimate.
   *
   * @param packets how many the hop before the relay has sent so far
   */
  void readCounts(LinkCounts counts, long packets) {
    if (last != null) {
      LinkCounts fresh = counts.minus(last);
      int unheard = (int) Math.min(Integer.MAX_VALUE, packets - lastPackets);
      if (fresh.sent() == 0) {
        estimator.observe(unheard, unheard, presumedLost == 0 && unheard > 0 ? 1 : 0);
        presumedLost += unheard;
      } else {
        int known = (int) Math.max(0, Math.min(presumedLost, fresh.lost()));
        estimator.observe(
            fresh.sent() - known, fresh.lost() - known, fresh.runs() - Integer.signum(known));
        presumedLost = 0;
      }
    }
    last = counts;
    lastPackets = packets;
  }

  /**
   * Takes the maps of overheard packets that a sink of release 0.1.0 sends. Reports overlap, so
   * each batch is counted once. If a late packet turns up in a later report, the count is
   * corrected, and batches are from then on left to age that long first.
   */
  void readMaps(Version1Report report) {
    for (int age = report.count() - 1; age >= 0; age--) {
      readMap(report.newestBatch() - age, age, report.overheard(age));
    }
  }

  private void readMap(int batch, int age, long overheard) {
    int slot = batch & (REMEMBERED - 1);
    if (batches[slot] != batch) {
      batches[slot] = batch;
      missed[slot] = 0;
      counted[slot] = false;
    }
    long nowMissed = (-1L >>> (Long.SIZE - batchSize)) & ~overheard;
    if (counted[slot] ? nowMissed != missed[slot] : age >= ripeAge) {
      ripeAge = counted[slot] ? Math.min(MAX_AGE, Math.max(ripeAge, age)) : ripeAge;
      long carry = missed[(batch - 1) & (REMEMBERED - 1)] >>> (batchSize - 1);
      estimator.observe(
          counted[slot] ? 0 : batchSize,
          Long.bitCount(nowMissed) - Long.bitCount(missed[slot]),
          runs(nowMissed, carry) - runs(missed[slot], carry));
      missed[slot] = nowMissed;
      counted[slot] = true;
    }
  }

  /** The runs of losses that start in this batch; {@code carry} is 1 if the last ended in one. */
  private static int runs(long missed, long carry) {
    return Long.bitCount(missed & ~(missed << 1 | carry));
  }
}
