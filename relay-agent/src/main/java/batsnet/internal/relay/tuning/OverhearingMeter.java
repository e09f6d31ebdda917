package batsnet.internal.relay.tuning;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.link.LossEstimator;
import batsnet.internal.wire.Version1Report;
import org.jspecify.annotations.Nullable;

/** Measures the link that passes the relay by, from the hop before it to the hop after it. */
final class OverhearingMeter {
  /**
   * How many batches are remembered. It must be a power of two, and more than a valid report of
   * release 0.1.0 lists.
   */
  private static final int REMEMBERED = 64;

  /**
   * A batch is left to age for at most this many batches, which is fewer than a report of release
   * 0.1.0 covers.
   */
  private static final int MAX_AGE = 12;

  /**
   * Counts include probes and other flows, which hide a dead link for at most this many packets.
   */
  private static final int MAX_LEAD = 1024;

  private final LossEstimator estimator;

  private @Nullable LinkCounts last;

  /** How far the estimator has got, by the relay's own count of packets. */
  private long accounted;

  // The relay's count at some moment, which no report has got as far as yet.
  private long markedPackets;
  private long markedNs;

  /** The packets that have been counted as lost before the next hop's own counts said so. */
  private long presumedLost;

  private final int[] batches = new int[REMEMBERED];
  private final long[] missed = new long[REMEMBERED];
  private final boolean[] counted = new boolean[REMEMBERED];
  private int ripeAge = 1;

  OverhearingMeter(double priorLoss) {
    this.estimator = new LossEstimator(priorLoss);
  }

  LossEstimator estimator() {
    return estimator;
  }

  /**
   * Takes the next hop's counts. Those move only when it overhears a packet, so while they stand
   * still, all that the relay has seen sent is taken for lost. Otherwise a link that died would
   * keep its last good estimate. Either node may be behind with its reading, so that leaves out
   * what the next hop has counted early, and what may still wait in its socket.
   *
   * @param packets how many the hop before the relay has sent so far
   * @param coveredNs when the relay sent the newest packet that the next hop has read
   */
  void readCounts(LinkCounts counts, long packets, long coveredNs, long nowNs) {
    long covered = 0;
    if (coveredNs >= markedNs) {
      covered = markedPackets;
      markedPackets = packets;
      markedNs = nowNs;
    }
    if (last == null) {
      accounted = packets;
    } else if (counts.sent() == last.sent()) {
      presumeLost((int) Math.max(0, Math.min(Integer.MAX_VALUE, covered - accounted)));
    } else {
      LinkCounts fresh = counts.minus(last);
      int known = (int) Math.max(0, Math.min(presumedLost, fresh.lost()));
      estimator.observe(
          fresh.sent() - known, fresh.lost() - known, fresh.runs() - Integer.signum(known));
      accounted = Math.max(packets, Math.min(packets + MAX_LEAD, accounted + fresh.sent() - known));
      presumedLost = 0;
    }
    last = counts;
  }

  /**
   * Takes the maps of overheard packets that a sink of release 0.1.0 sends. Reports overlap, so
   * each batch is counted once. If a late packet turns up in a later report, the count is
   * corrected, and batches are from then on left to age that long first.
   */
  void readMaps(Version1Report report) {
    for (int age = report.count() - 1; age >= 0; age--) {
      readMap(report.newestBatch() - age, age, report.overheard(age), report.batchSize());
    }
  }

  private void presumeLost(int packets) {
    estimator.observe(packets, packets, presumedLost == 0 && packets > 0 ? 1 : 0);
    presumedLost += packets;
    accounted += packets;
  }

  private void readMap(int batch, int age, long overheard, int batchSize) {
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
