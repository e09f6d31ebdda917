package batsnet.internal.tunnel.repair;

import batsnet.internal.tunnel.lane.LiveBatch;
import java.util.OptionalInt;

/**
 * When a batch is worth a repair. Waiting for a report is cheaper than guessing, so while there is
 * time for many reports a repair must be very likely to help. With each report that no longer fits
 * before the deadline, a smaller chance will do. A relay whose policy fixes a budget for each batch
 * spends that instead.
 */
final class RepairRule {
  static final double LIKELY = 0.8;

  /**
   * Once no report can come in time, repairs go on until the chance that the next hop lacks
   * something is below this.
   */
  private static final double NEGLIGIBLE = 3e-4;

  /**
   * While packets queue on the path, each precaution delays the rest, so it must be this likely.
   */
  private static final double QUEUED_CHANCE = 0.4;

  private static final double GROWTH_PER_ROUND = 10;

  // Needless repairs crowd a shared channel, which makes reports late and so calls for more. So the
  // least chance rises tenfold with each such share of the deadline that is spent in queues.
  private static final double TENFOLD_CROWDING = 0.04;
  private static final double CROWDED_CHANCE = 0.5;

  /** The least chance while a next hop says nothing, since a full channel may be the cause. */
  private static final double SILENT_CHANCE = 0.03;

  private RepairRule() {}

  /**
   * The claim of a repair.
   *
   * @param chance that of the next hop lacking something of the batch
   * @param slight whether other lanes make nearly all of the traffic, so that this one need not
   *     spare the path
   */
  static Urgency urgency(
      double chance,
      BatchHistory history,
      LaneNextHop hop,
      RelayPlan plan,
      boolean slight,
      long nowNs) {
    LiveBatch batch = history.batch;
    OptionalInt budget = plan.budget(batch.cells.span().rank(), batch.cells.width());
    if (budget.isPresent()) {
      boolean due = chance >= LIKELY || (chance >= NEGLIGIBLE && !batch.mayGrow(nowNs));
      return due && history.sent() < budget.getAsInt() ? Urgency.PRECAUTION : Urgency.NONE;
    }
    if (chance > 0 && hop.isInBurst(nowNs)) {
      return hop.mayProbeBurst(nowNs) ? Urgency.PRECAUTION : Urgency.NONE;
    }
    if (chance >= LIKELY) {
      return Urgency.REPAIR;
    }
    if (chance < leastChance(slight ? 0 : hop.crowding(), hop.isSilent(nowNs))) {
      return Urgency.NONE;
    }
    if (nowNs >= hop.probeDueNs(nowNs)) {
      return Urgency.PRECAUTION;
    }
    if (chance < QUEUED_CHANCE && !slight && hop.isQueueing() && !hop.hasDrained(nowNs)) {
      return Urgency.NONE;
    }
    // A later repair covers more cells for the same price.
    if (batch.mayGrow(nowNs) && hop.hasTimeToSpare(batch.dueNs(), nowNs)) {
      return Urgency.NONE;
    }
    double rounds = hop.roundsUntil(batch.dueNs(), nowNs);
    return chance >= NEGLIGIBLE * Math.pow(GROWTH_PER_ROUND, rounds)
        ? Urgency.PRECAUTION
        : Urgency.NONE;
  }

  /** The least chance that the next hop lacks something for which a repair is still sent. */
  static double leastChance(double crowding, boolean silent) {
    double crowded = NEGLIGIBLE * Math.pow(10, crowding / TENFOLD_CROWDING);
    double least = silent ? SILENT_CHANCE : NEGLIGIBLE;
    return Math.max(least, Math.min(CROWDED_CHANCE, crowded));
  }
}
