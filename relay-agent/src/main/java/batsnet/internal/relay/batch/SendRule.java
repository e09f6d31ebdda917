package batsnet.internal.relay.batch;

import batsnet.core.Objective;
import batsnet.internal.hop.Deficit;
import batsnet.internal.plan.TVector;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.relay.tuning.PlanInForce;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.util.List;

/**
 * A policy with its t-vectors: how strong a claim each batch has on the next slot. The highest
 * claim wins. From the top bit down, a claim holds whether a budget backs it, the number of next
 * hops that a packet is expected to teach something, and how early the batch came.
 *
 * @param objective the one in force
 */
record SendRule(
    RelaySettings settings,
    Objective objective,
    TVector byInnovativeRank,
    TVector byOwnRank,
    Outlook outlook) {

  /** What the relay can expect of a flow. It matters where packets count, and time does not. */
  enum Outlook {
    /** Reports will say what is missing, so a packet can wait until it is likely to be of use. */
    REPORTS,
    /** None will come in time, so the budget is spent at once. */
    NO_REPORTS,
    /** Nothing more is arriving, so what is held back now may never be asked for. */
    PAUSE
  }

  static final long NO_CLAIM = 0;
  static final long BUDGETED = 1L << 62;

  private static final int CHANCE_SHIFT = 46;
  private static final long LAST_SERIAL = (1L << CHANCE_SHIFT) - 1;

  /** Chances are compared in steps this fine. */
  private static final int CHANCE_STEPS = 1000;

  /** A packet with less than this chance of being useful is not sent, even in an empty slot. */
  private static final double NEGLIGIBLE_CHANCE = 0.01;

  // When the objective is to save packets, a packet needs the first chance of being useful while
  // reports come, and the second in a pause or for a short block.
  private static final double GOOD_CHANCE = 0.9;
  private static final double HURRIED_CHANCE = 0.1;

  /** A block of up to this many batches is a short message, for which delay matters most. */
  private static final int SHORT_BLOCK_BATCHES = 2;

  static SendRule of(PlanInForce plan, Outlook outlook) {
    return new SendRule(
        plan.settings(), plan.objective(), plan.byInnovativeRank(), plan.byOwnRank(), outlook);
  }

  long claim(HeldBatch batch, List<MeasuredHop> served) {
    boolean budgeted = false;
    boolean spare = false;
    double chances = 0;
    for (int i = 0; i < served.size() && batch.canSend(); i++) {
      Deficit deficit = batch.deficit(served.get(i));
      if (deficit.isWanted() && !deficit.isExhausted()) {
        budgeted |= isBudgeted(batch, deficit);
        spare |= isWorthASpareSlot(batch, deficit);
        chances += Math.min(CHANCE_STEPS - 1, deficit.chance() * CHANCE_STEPS);
      }
    }
    if (!budgeted && !spare) {
      return NO_CLAIM;
    }
    long steps = settings.policy() == Policy.EAGER ? (long) chances : 0;
    return (budgeted ? BUDGETED : 0) | steps << CHANCE_SHIFT | (LAST_SERIAL - batch.serial());
  }

  private boolean isBudgeted(HeldBatch batch, Deficit deficit) {
    return switch (settings.policy()) {
      case FORWARD -> batch.hasRowsToPassOn();
      case FIXED -> batch.hasEnded() && batch.sent() < batchSize();
      case PAPER -> batch.hasEnded() && isWithinPlan(batch, deficit);
      case EAGER ->
          isWorthSending(batch, deficit)
              && (settings.pinnedTAvg().isPresent()
                  ? isWithinPlan(batch, deficit)
                  : isWithinRenewedPlan(batch, deficit));
    };
  }

  private boolean isWorthSending(HeldBatch batch, Deficit deficit) {
    if (objective == Objective.TIME) {
      return deficit.chance() >= NEGLIGIBLE_CHANCE;
    }
    boolean waits = outlook == Outlook.REPORTS && settings.pinnedTAvg().isEmpty();
    return batch.hasEnded() && deficit.chance() >= (waits ? GOOD_CHANCE : NEGLIGIBLE_CHANCE);
  }

  private boolean isWorthASpareSlot(HeldBatch batch, Deficit deficit) {
    if (settings.policy() != Policy.EAGER || settings.pinnedTAvg().isPresent()) {
      return false;
    }
    if (objective == Objective.TIME) {
      return deficit.chance() >= NEGLIGIBLE_CHANCE;
    }
    boolean hurried =
        outlook == Outlook.PAUSE || batch.blockPackets() <= SHORT_BLOCK_BATCHES * batchSize();
    return settings.isObjectiveAuto() && hurried && deficit.chance() >= HURRIED_CHANCE;
  }

  /** The paper's budget, which is given once. */
  private boolean isWithinPlan(HeldBatch batch, Deficit deficit) {
    double budget =
        deficit.unreportedRows() == 0
            ? byInnovativeRank.get(deficit.innovativeRank())
            : byOwnRank.get(batch.rank());
    return batch.isWithin(budget, batch.sent());
  }

  /** A budget that each report gives anew, for the rank that is still missing. */
  private boolean isWithinRenewedPlan(HeldBatch batch, Deficit deficit) {
    int far = deficit.unreportedFarRows();
    double budget =
        byInnovativeRank.get(deficit.reported() + far)
            + byOwnRank.get(deficit.unreportedRows() - far);
    return batch.isWithin(budget, deficit.unreportedSends());
  }

  private int batchSize() {
    return byOwnRank.batchSize();
  }
}
