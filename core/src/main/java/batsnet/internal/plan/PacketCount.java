package batsnet.internal.plan;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The distribution of a number of recoded packets. Immutable. */
final class PacketCount {
  /** Chances below this are cut from both tails. */
  private static final double NEGLIGIBLE = 1e-10;

  private final int least;
  private final double[] chance;

  private PacketCount(int least, double[] chance) {
    int from = 0;
    int to = chance.length;
    while (chance[from] < NEGLIGIBLE) {
      from++;
    }
    while (chance[to - 1] < NEGLIGIBLE) {
      to--;
    }
    this.least = least + from;
    this.chance = Arrays.copyOfRange(chance, from, to);
  }

  /** The packets sent for one batch whose rank has the distribution h: the paper's t̄. */
  static PacketCount perBatch(double[] h, TVector t) {
    double[] chance = new double[(int) t.most() + 2];
    for (int r = 0; r < h.length; r++) {
      int whole = (int) t.get(r);
      double fraction = t.get(r) - whole;
      chance[whole] += h[r] * (1 - fraction);
      chance[whole + 1] += h[r] * fraction;
    }
    return new PacketCount(0, chance);
  }

  /** The sum of this count and an independent one. */
  PacketCount plus(PacketCount other) {
    double[] sum = new double[width() + other.width() - 1];
    // The JIT vectorises a loop only if all its arrays have one index, so this count is shifted.
    double[] shifted = new double[sum.length];
    for (int j = 0; j < other.width(); j++) {
      double weight = other.chance[j];
      if (weight > 0) {
        System.arraycopy(chance, 0, shifted, j, chance.length);
        for (int i = j; i < j + chance.length; i++) {
          sum[i] += weight * shifted[i];
        }
      }
    }
    return new PacketCount(least + other.least, sum);
  }

  /** How many values the count can take. */
  int width() {
    return chance.length;
  }

  double mean() {
    double aboveLeast = 0;
    for (int i = 0; i < chance.length; i++) {
      aboveLeast += chance[i] * i;
    }
    return least + aboveLeast;
  }

  double variance() {
    double mean = mean();
    double variance = 0;
    for (int i = 0; i < chance.length; i++) {
      variance += chance[i] * (least + i - mean) * (least + i - mean);
    }
    return variance;
  }

  /** The mean of max(slots - count, 0). */
  double shortfall(double slots) {
    double shortfall = 0;
    for (int i = 0; i < chance.length && least + i < slots; i++) {
      shortfall += chance[i] * (slots - least - i);
    }
    return shortfall;
  }

  int draw(RandomGenerator random) {
    double left = random.nextDouble();
    int i = 0;
    while (i < chance.length - 1 && left >= chance[i]) {
      left -= chance[i++];
    }
    return least + i;
  }
}
