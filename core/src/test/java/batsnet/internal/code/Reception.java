package batsnet.internal.code;

import java.util.random.RandomGenerator;

/** Ways from source to sink, by the chance that each link delivers a packet of a batch. */
enum Reception {
  LOSSLESS(1, 1),
  /** The paper's channel, with a relay that sends until the sink has all that it holds. */
  PAPER(0.8, 0.2),
  /** Lossless, but for fades that take most of three batches in ten. */
  BURSTY(1, 0.2),
  OVERHEARING(0, 0.2);

  private static final double FADE_SHARE = 0.3;

  private final double toRelay;
  final double overheard;

  Reception(double toRelay, double overheard) {
    this.toRelay = toRelay;
    this.overheard = overheard;
  }

  /** Draws the relay's chance of hearing each packet of one batch. */
  double toRelay(RandomGenerator random) {
    return this == BURSTY && random.nextDouble() < FADE_SHARE ? 0 : toRelay;
  }

  /** Returns the distribution of a batch's rank at the sink. */
  double[] ranks(int batchSize) {
    double fades = this == BURSTY ? FADE_SHARE : 0;
    double[] clear = binomial(batchSize, 1 - (1 - toRelay) * (1 - overheard));
    double[] faded = binomial(batchSize, overheard);
    double[] shares = new double[batchSize + 1];
    for (int rank = 0; rank <= batchSize; rank++) {
      shares[rank] = (1 - fades) * clear[rank] + fades * faded[rank];
    }
    return shares;
  }

  private static double[] binomial(int n, double p) {
    double[] terms = new double[n + 1];
    double ways = 1;
    for (int k = 0; k <= n; k++) {
      terms[k] = ways * Math.pow(p, k) * Math.pow(1 - p, n - k);
      ways = ways * (n - k) / (k + 1);
    }
    return terms;
  }
}
