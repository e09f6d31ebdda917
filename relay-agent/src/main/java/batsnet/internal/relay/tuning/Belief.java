package batsnet.internal.relay.tuning;

/**
 * The value of one noisy quantity that the plan is made for. It holds until the estimates refute
 * it, in one of two ways: one estimate is far off, which catches a step at once, or their mean is a
 * little off for long, which catches drift and an unlucky start. Noise alone does neither.
 */
final class Belief {
  private static final double STEP_ERRORS = 5;
  private static final double LEAST_STEP = 0.03;
  private static final double DRIFT_ERRORS = 4;
  private static final double LEAST_DRIFT = 0.012;
  private static final double STEADYING_ERRORS = 1.25;

  // The mean is over this many of the estimator's windows.
  private static final double MIN_WINDOWS = 2;
  private static final double MAX_WINDOWS = 16;

  private double value;
  private double mean;
  private double windows;
  private long samples;

  Belief(double prior) {
    value = prior;
  }

  double value() {
    return value;
  }

  /** An estimate with less noise: the long mean, as far as the estimate's error allows. */
  double steady(double estimate, double standardError) {
    double slack = windows < 1 ? 0 : STEADYING_ERRORS * standardError;
    return Math.max(estimate - slack, Math.min(estimate + slack, mean));
  }

  /**
   * Weighs an estimate, and tells whether the value has changed.
   *
   * @param samples how many the estimator has seen in all
   * @param window how many of them one estimate rests on
   */
  boolean weigh(double estimate, double standardError, long samples, double window) {
    double fresh = Math.min(1, (samples - this.samples) / window);
    this.samples = samples;
    if (Math.abs(estimate - value) > Math.max(LEAST_STEP, STEP_ERRORS * standardError)) {
      return adopt(estimate);
    }
    if (fresh > 0) {
      windows = Math.min(MAX_WINDOWS, windows + fresh);
      mean += (estimate - mean) * fresh / windows;
    }
    return windows >= MIN_WINDOWS
        && Math.abs(mean - value)
            > Math.max(LEAST_DRIFT, DRIFT_ERRORS * standardError / Math.sqrt(windows))
        && adopt(mean);
  }

  private boolean adopt(double better) {
    value = better;
    windows = 0;
    return true;
  }
}
