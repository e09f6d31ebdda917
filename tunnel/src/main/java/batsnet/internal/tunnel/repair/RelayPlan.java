package batsnet.internal.tunnel.repair;

import java.util.OptionalInt;

/** What a relay's settings, estimates and t-vector say about an outward lane. */
public interface RelayPlan {
  /** For the ends and the ways back, where nothing is overheard and nothing is set. */
  RelayPlan NONE = new RelayPlan() {};

  /** The loss toward a next hop to reckon with, given the one measured. */
  default double loss(double measured) {
    return measured;
  }

  /** The share of this node's input that the sender of some reports does not overhear. */
  default double bypassLoss(long reporter) {
    return 1;
  }

  /**
   * How many packets a batch gets, if the policy fixes that; else its deadline decides.
   *
   * @param rank what the relay holds of the batch
   * @param cells how many cells the batch has, as far as the relay knows
   */
  default OptionalInt budget(int rank, int cells) {
    return OptionalInt.empty();
  }
}
