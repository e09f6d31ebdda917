package batsnet.internal.plan;

import batsnet.core.PerLink;

/**
 * The network as the model sees it.
 *
 * @param loss each link's loss rate
 * @param burst each link's mean run of lost packets, or 0 where losses are independent
 * @param omega the slots that one source transmission takes
 */
public record Channel(PerLink loss, PerLink burst, double omega) {
  /** The channel of the paper's evaluation, and the relay's guess until it has measured. */
  public static final Channel PAPER = independent(new PerLink(0.2, 0.2, 0.8), 1);

  /** A channel whose links lose each packet independently. */
  public static Channel independent(PerLink loss, double omega) {
    return new Channel(loss, new PerLink(0, 0, 0), omega);
  }

  /** The cut-set bound of this triangle in input packets per slot, which no scheme can pass. */
  public double capacity() {
    double leavingSource = (1 - loss.sr() * loss.sd()) / omega;
    double reachingSink = (1 - loss.sd()) / omega + (1 - loss.rd());
    return Math.min(leavingSource, reachingSink);
  }
}
