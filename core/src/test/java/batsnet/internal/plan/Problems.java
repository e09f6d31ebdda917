package batsnet.internal.plan;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import java.util.Random;

/** The problems that the tests plan for. */
final class Problems {
  private Problems() {}

  static Problem paper(long packets, int batchSize) {
    return new Problem(Channel.PAPER, packets, batchSize, Objective.TIME);
  }

  /** F = 100 and M = 16 on a channel with independent losses. */
  static Problem lossy(double sr, double rd, double sd, double omega) {
    return new Problem(
        Channel.independent(new PerLink(sr, rd, sd), omega), 100, 16, Objective.TIME);
  }

  /** Links that all work, a third of them with bursts. */
  static Problem random(long seed, Objective objective) {
    var random = new Random(seed * 0x9E3779B97F4A7C15L);
    var channel =
        new Channel(
            new PerLink(random.nextDouble(0.7), random.nextDouble(0.7), random.nextDouble(0.3, 1)),
            PerLink.of(link -> random.nextInt(3) == 0 ? random.nextDouble(1, 10) : 0),
            Math.pow(4, random.nextDouble(-1, 1)));
    long packets = (long) Math.pow(1000, random.nextDouble());
    return new Problem(channel, packets, random.nextInt(4, 17), objective);
  }
}
