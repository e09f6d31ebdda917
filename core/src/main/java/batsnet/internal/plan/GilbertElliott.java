package batsnet.internal.plan;

import batsnet.core.Link;

/**
 * One link as a two-state Markov chain: the good state delivers every packet and the bad state
 * none. Independent loss is the case in which the last state does not matter.
 *
 * @param loss the share of packets lost, which is also the chance of starting in the bad state
 * @param afterArrival the chance of a loss after a packet that arrived
 * @param afterLoss the chance of a loss after a loss
 */
record GilbertElliott(double loss, double afterArrival, double afterLoss) {
  static final int ARRIVED = 0;
  static final int LOST = 1;

  static GilbertElliott of(Channel channel, Link link) {
    double loss = channel.loss().get(link);
    double burst = channel.burst().get(link);
    if (!(burst > 0) || loss == 1) {
      return new GilbertElliott(loss, loss, loss);
    }
    // Bursts are at least one packet long and one packet apart. A measured length can break
    // either rule, and is then raised to the shortest that is possible.
    double odds = loss / (1 - loss);
    double possible = Math.max(burst, Math.max(1, odds));
    return new GilbertElliott(loss, odds / possible, 1 - 1 / possible);
  }

  /** The chance of a state when nothing is known of the past. */
  double steady(int state) {
    return state == LOST ? loss : 1 - loss;
  }

  /** The chance that a packet's fate is {@code to} when the last one's was {@code from}. */
  double step(int from, int to) {
    double lost = from == LOST ? afterLoss : afterArrival;
    return to == LOST ? lost : 1 - lost;
  }
}
