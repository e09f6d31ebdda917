package batsnet.internal.plan;

/** The paper's bound on time efficiency: its model with the idle time left out. */
public final class UpperBound {
  private UpperBound() {}

  /**
   * The greatest E / max(ωM, t_avg). E rises with t_avg and E / t_avg falls, so the peak is at
   * t_avg = ωM and the paper's linear program need not be solved.
   */
  public static double of(Problem problem) {
    return new Model(problem).at(problem.sourceSlots()).sourceLimit();
  }
}
