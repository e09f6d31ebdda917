package batsnet.internal.plan;

/**
 * The range of t_avg over which the number of batches stays the same: one tooth of the zigzag that
 * time efficiency makes against t_avg.
 *
 * @param left the least t_avg at which the batches suffice
 * @param right the greatest t_avg at which one batch fewer does not
 */
public record Segment(double left, double right) {
  /** The paper's ε, as a share of E: the right end itself belongs to the next segment. */
  private static final double EPSILON = 1e-9;

  /** Algorithm 1: the end points for B batches, within the t_avg that is of any use. */
  public static Segment of(Model model, long batches) {
    double packets = (double) model.problem().packets();
    double left = model.recoding().tAvgFor(packets / batches);
    double right = model.recoding().tAvgFor(packets / (batches - 1) * (1 - EPSILON));
    return new Segment(left, Math.max(left, right));
  }
}
