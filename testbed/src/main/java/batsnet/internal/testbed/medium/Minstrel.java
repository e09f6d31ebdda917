package batsnet.internal.testbed.medium;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Chooses the rate toward one peer, after the Minstrel algorithm of Linux and ns-3. It averages
 * each rate's share of frames that get through, uses the rate that delivers most, and now and then
 * samples another. So it follows fading late, as a real radio does.
 */
final class Minstrel {
  private static final int RATES = WifiRate.UNICAST.size();
  private static final long UPDATE_NS = 50_000_000;

  /** The weight of the latest interval in a rate's average. */
  private static final double NEW_WEIGHT = 0.25;

  /** A rate that delivers less than this share counts as delivering nothing. */
  private static final double USELESS = 0.1;

  /** Shares above this count as equal, since collisions cause the rest of the loss. */
  private static final double RELIABLE = 0.9;

  /** After two failures in a row, the radio falls back to a rate that delivers this share. */
  private static final double SAFE = 0.75;

  /** From there it goes one rate down after each so many more failures. */
  private static final int TRIES_AT_A_RATE = 3;

  /** The transmissions from one sample to the next. */
  private static final int SAMPLE_GAP = 20;

  /** At first every transmission is a sample, until there have been this many. */
  private static final int FIRST_SAMPLES = 4;

  private final RandomGenerator random;
  private final int[] sent = new int[RATES];
  private final int[] delivered = new int[RATES];

  /** NaN for a rate that was never tried. */
  private final double[] share = new double[RATES];

  private int best;
  private int secondBest;
  private int safest;
  private int current;
  private int failures;
  private int samples;
  private int untilSample;
  private long updateNs;

  Minstrel(RandomGenerator random) {
    this.random = random;
    Arrays.fill(share, Double.NaN);
  }

  WifiRate rate() {
    return WifiRate.UNICAST.get(current);
  }

  /** Takes the outcome of a transmission at {@link #rate}, and chooses the next rate. */
  void report(int frames, int acknowledged, long nowNs) {
    sent[current] += frames;
    delivered[current] += acknowledged;
    if (nowNs >= updateNs) {
      updateNs = nowNs + UPDATE_NS;
      update();
    }
    failures = acknowledged == 0 ? failures + 1 : 0;
    if (failures > 0) {
      current = failures == 1 ? secondBest : Math.max(0, safest - (failures - 2) / TRIES_AT_A_RATE);
    } else if (--untilSample <= 0) {
      untilSample = ++samples < FIRST_SAMPLES ? 0 : SAMPLE_GAP;
      current = sample();
    } else {
      current = best;
    }
  }

  /** Draws a rate that is no slower than both of the best two. */
  private int sample() {
    int slowest = Math.min(best, secondBest);
    int drawn = random.nextInt(slowest, RATES);
    return drawn == best ? Math.min(best + 1, RATES - 1) : drawn;
  }

  private void update() {
    for (int rate = 0; rate < RATES; rate++) {
      if (sent[rate] > 0) {
        double latest = (double) delivered[rate] / sent[rate];
        share[rate] =
            Double.isNaN(share[rate]) ? latest : share[rate] + NEW_WEIGHT * (latest - share[rate]);
      }
    }
    Arrays.fill(sent, 0);
    Arrays.fill(delivered, 0);
    best = fastestExcept(-1);
    secondBest = fastestExcept(best);
    safest = 0;
    for (int rate = 1; rate <= best; rate++) {
      safest = share[rate] >= SAFE ? rate : safest;
    }
  }

  private int fastestExcept(int excluded) {
    int fastest = 0;
    for (int rate = 1; rate < RATES; rate++) {
      if (rate != excluded && throughput(rate) > (fastest == excluded ? 0 : throughput(fastest))) {
        fastest = rate;
      }
    }
    return fastest;
  }

  private double throughput(int rate) {
    long bitsPerSecond = WifiRate.UNICAST.get(rate).bitsPerSecond();
    return share[rate] >= USELESS ? Math.min(share[rate], RELIABLE) * bitsPerSecond : 0;
  }
}
