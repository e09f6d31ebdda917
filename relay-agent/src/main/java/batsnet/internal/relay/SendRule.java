package batsnet.internal.relay;

import batsnet.core.Objective;
import batsnet.internal.plan.TVector;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;

/**
 * A policy with its t-vectors: how strong a claim each batch has on the next slot. The highest
 * claim wins. From the top bit down, a claim holds whether a budget backs it, the chance of
 * teaching the sink something, and the batch's place in the order of arrival.
 */
record SendRule(
    RelaySettings settings, int batchSize, TVector byInnovativeRank, TVector byOwnRank) {
  static final long NO_CLAIM = 0;
  static final long BUDGETED = 1L << 62;

  private static final int CHANCE_SHIFT = 50;
  private static final long LAST_SERIAL = (1L << CHANCE_SHIFT) - 1;

  /** Chances are compared in steps this fine. Among equals, the newest batch goes first. */
  private static final int CHANCE_STEPS = 1000;

  /** Not worth the airtime, even in a slot that would stay empty. */
  private static final double NEGLIGIBLE_CHANCE = 0.01;

  long claim(HeldBatch batch) {
    if (!batch.wanted || batch.deficit.isExhausted()) {
      return NO_CLAIM;
    }
    return switch (settings.policy()) {
      case FORWARD -> inOrder(batch, batch.passedOn != batch.recoder.held());
      case FIXED -> inOrder(batch, batch.ended && batch.sent < batchSize);
      case PAPER -> inOrder(batch, batch.ended && allows(paperBudget(batch), batch, batch.sent));
      case EAGER -> byChance(batch);
    };
  }

  boolean recodes() {
    return settings.policy() != Policy.FORWARD;
  }

  private static long inOrder(HeldBatch batch, boolean due) {
    return due ? BUDGETED | (LAST_SERIAL - batch.serial) : NO_CLAIM;
  }

  private double paperBudget(HeldBatch batch) {
    return batch.deficit.unsettledPackets() == 0
        ? byInnovativeRank.get(batch.innovativeRank())
        : byOwnRank.get(batch.recoder.rank());
  }

  private long byChance(HeldBatch batch) {
    Deficit deficit = batch.deficit;
    // Where packets count and time does not, it pays to wait: a later packet is worth more.
    boolean thrifty = settings.objective() == Objective.PACKETS;
    if (deficit.chance() < NEGLIGIBLE_CHANCE || (thrifty && !batch.ended)) {
      return NO_CLAIM;
    }
    long step = Math.min(CHANCE_STEPS - 1, (long) (deficit.chance() * CHANCE_STEPS));
    long claim = step << CHANCE_SHIFT | batch.serial;
    if (settings.pinnedTAvg().isPresent()) {
      return allows(paperBudget(batch), batch, batch.sent) ? BUDGETED | claim : NO_CLAIM;
    }
    double renewed =
        byInnovativeRank.get(deficit.settled()) + byOwnRank.get(deficit.unsettledPackets());
    if (allows(renewed, batch, deficit.unsettledSends())) {
      return BUDGETED | claim;
    }
    return thrifty ? NO_CLAIM : claim;
  }

  private static boolean allows(double budget, HeldBatch batch, int spent) {
    return (int) (budget + batch.dither) > spent;
  }
}
