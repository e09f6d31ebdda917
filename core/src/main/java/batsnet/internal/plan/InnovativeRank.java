package batsnet.internal.plan;

import static batsnet.internal.plan.GilbertElliott.ARRIVED;
import static batsnet.internal.plan.GilbertElliott.LOST;

import batsnet.core.Link;

/**
 * Distributions of a batch's rank once the source has sent it. The innovative rank is what the
 * relay has and the sink lacks; with independent losses it is Binomial(M, (1 - sr)·sd).
 */
final class InnovativeRank {
  private static final GilbertElliott DEAF = new GilbertElliott(1, 1, 1);
  private static final GilbertElliott PERFECT = new GilbertElliott(0, 0, 0);

  private final GilbertElliott sr;
  private final GilbertElliott sd;
  private final int batchSize;

  InnovativeRank(Channel channel, int batchSize) {
    this.sr = GilbertElliott.of(channel, Link.SR);
    this.sd = GilbertElliott.of(channel, Link.SD);
    this.batchSize = batchSize;
  }

  /** h: the chance of each innovative rank from 0 to M. */
  double[] distribution() {
    return heardOnlyByRelay(sr, sd, batchSize);
  }

  /** The chance of each rank at the relay, whatever the sink has. */
  double[] ownDistribution() {
    return heardOnlyByRelay(sr, DEAF, batchSize);
  }

  /**
   * The chance of each innovative rank when the relay holds k packets: Binomial(k, sd). Under
   * bursts this takes the k packets to be consecutive.
   */
  double[] givenOwnRank(int k) {
    return heardOnlyByRelay(PERFECT, sd, k);
  }

  /** R: the mean rank that the sink has by overhearing alone. */
  double overheard() {
    return batchSize * sd.steady(ARRIVED);
  }

  private static double[] heardOnlyByRelay(
      GilbertElliott toRelay, GilbertElliott toSink, int packets) {
    // A state is the last packet's fate on both links: 2 · (at the relay) + (at the sink).
    int states = 4;
    int innovative = 2 * ARRIVED + LOST;
    double[][] chance = new double[states][packets + 1];
    for (int state = 0; state < states; state++) {
      chance[state][0] = toRelay.steady(state / 2) * toSink.steady(state % 2);
    }
    for (int sent = 0; sent < packets; sent++) {
      double[][] next = new double[states][packets + 1];
      for (int from = 0; from < states; from++) {
        for (int to = 0; to < states; to++) {
          double step = toRelay.step(from / 2, to / 2) * toSink.step(from % 2, to % 2);
          int gain = to == innovative ? 1 : 0;
          for (int rank = 0; rank <= sent; rank++) {
            next[to][rank + gain] += step * chance[from][rank];
          }
        }
      }
      chance = next;
    }
    double[] distribution = new double[packets + 1];
    for (double[] inState : chance) {
      for (int rank = 0; rank <= packets; rank++) {
        distribution[rank] += inState[rank];
      }
    }
    return distribution;
  }
}
