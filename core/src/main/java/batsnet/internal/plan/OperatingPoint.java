package batsnet.internal.plan;

/**
 * What the model expects of one t_avg.
 *
 * @param sourceSlots ωM, the slots that the source takes to send one batch
 * @param tAvg the mean of recoded packets per batch
 * @param expectedRank E, the rank per batch at the sink
 * @param batches B = ⌈F/E⌉, or 0 if nothing reaches the sink
 * @param idlePerBatch D/B, in slots
 */
public record OperatingPoint(
    double sourceSlots, double tAvg, double expectedRank, long batches, double idlePerBatch) {
  /** The paper's objective E1: input packets per slot if only the source took time. */
  public double sourceLimit() {
    return expectedRank / sourceSlots;
  }

  /** Input packets per slot in which the source or the relay transmits. */
  public double packetEfficiency() {
    return expectedRank / (sourceSlots + tAvg);
  }

  /**
   * The paper's objective E2, in input packets per slot. The relay cannot finish before the source,
   * so this never exceeds E1.
   */
  public double timeEfficiency() {
    return batches == 0 ? 0 : expectedRank / (tAvg + idlePerBatch);
  }
}
