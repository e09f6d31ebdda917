package batsnet.internal.plan;

import batsnet.internal.plan.AdaptiveRecoding.Allocation;

/**
 * Plans a relay's recoding. Both methods are pure, and take whatever a relay may measure: losses
 * from 0 to 1, any burst length and any positive ω.
 */
public final class Planner {
  /** A channel that needs a million batches for one packet counts as dead. */
  private static final double LEAST_RANK = 1e-6;

  private Planner() {}

  /** The plan that is best for the problem's objective. */
  public static Plan best(Problem problem) {
    Model model = new Model(problem);
    AdaptiveRecoding recoding = model.recoding();
    if (isDead(recoding)) {
      return dead(problem);
    }
    return plan(
        model,
        switch (problem.objective()) {
          case TIME -> recoding.spend(new TimeSearch(model).best().tAvg());
          case PACKETS -> recoding.mostPerTransmission(problem.sourceSlots());
        });
  }

  /**
   * The best plan that sends {@code tAvg} packets per batch. It sends fewer only if that would take
   * more than 16·M for one batch, or packets for a batch with nothing to give.
   */
  public static Plan at(Problem problem, double tAvg) {
    Model model = new Model(problem);
    AdaptiveRecoding recoding = model.recoding();
    if (isDead(recoding)) {
      return dead(problem);
    }
    return plan(model, tAvg > 0 ? recoding.spend(tAvg) : recoding.silence());
  }

  private static Plan plan(Model model, Allocation allocation) {
    OperatingPoint point = model.outcome(allocation);
    TVector t = allocation.t();
    return new Plan(
        point.tAvg(),
        t,
        t.most() == 0 ? t : model.recodingByOwnRank().spend(point.tAvg()).t(),
        point.batches(),
        point.expectedRank(),
        point.idlePerBatch(),
        point.timeEfficiency(),
        point.packetEfficiency());
  }

  private static boolean isDead(AdaptiveRecoding recoding) {
    return recoding.spend(recoding.usefulTAvg()).expectedRank() < LEAST_RANK;
  }

  private static Plan dead(Problem problem) {
    TVector silent = TVector.proportional(problem.batchSize(), 0);
    return new Plan(0, silent, silent, 0, 0, 0, 0, 0);
  }
}
