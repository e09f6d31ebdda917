package batsnet.internal.relay.tuning;

import batsnet.internal.link.LossEstimator;

/** One link as it is measured, and as the plan takes it to be. */
public final class LinkBelief {
  /** The estimator's window under independent losses, in packets. */
  private static final int WINDOW = 1024;

  /** The factor by which the burst length must change to matter. */
  private static final double BURST_DRIFT = 1.6;

  final LossEstimator estimator;

  private final Belief loss;
  private double burst;

  LinkBelief(LossEstimator estimator) {
    this.estimator = estimator;
    this.loss = new Belief(estimator.loss());
  }

  /** The best figure for the loss right now. */
  public double measuredLoss() {
    return loss.steady(estimator.loss(), estimator.standardError());
  }

  /** The loss that the plan is made for. */
  double loss() {
    return loss.value();
  }

  /** The mean run of lost packets, or 0 for independent losses. */
  double burst() {
    return burst;
  }

  /** Looks at the estimator, and tells whether the belief has changed. */
  boolean review() {
    double measured = estimator.bursty() ? estimator.burst() : 0;
    boolean burstChanged = Math.max(measured, burst) > BURST_DRIFT * Math.min(measured, burst);
    burst = burstChanged ? measured : burst;
    // Bursts of mean length b multiply the variance of a loss count by 2b(1 - p) - 1.
    double window = WINDOW * Math.max(1, 2 * measured * (1 - estimator.loss()) - 1);
    boolean lossChanged =
        loss.weigh(estimator.loss(), estimator.standardError(), estimator.samples(), window);
    return burstChanged || lossChanged;
  }
}
