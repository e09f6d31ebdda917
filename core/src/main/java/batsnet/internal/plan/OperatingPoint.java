package batsnet.internal.plan;

/**
 * What the model expects of one t_avg.
 *
 * @param tAvg the mean of recoded packets per batch
 * @param expectedRank E, the rank per batch at the sink
 * @param batches B = ⌈F/E⌉, or 0 if nothing reaches the sink
 * @param idlePerBatch D/B, in slots
 */
public record OperatingPoint(double tAvg, double expectedRank, long batches, double idlePerBatch) {
  /**
   * The paper's objective E2, in input packets per slot. The relay cannot finish before the source,
   * so this never exceeds E1 = E / ωM and is the lesser of the two.
   */
  public double timeEfficiency() {
    return batches == 0 ? 0 : expectedRank / (tAvg + idlePerBatch);
  }
}
