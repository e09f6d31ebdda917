package batsnet.internal.testbed.medium;

import java.util.function.LongToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * Rician fading: a steady direct wave, and scattered waves whose phases drift against it.
 *
 * @param riceFactor the power of the direct wave over that of all others
 * @param dopplerHz the most turns that a scattered wave's phase makes in a second
 */
public record Fading(double riceFactor, double dopplerHz) {
  /** A line of sight among things that move at walking pace. */
  public static final Fading USUAL = new Fading(4, 5);

  public static final Fading NONE = new Fading(Double.POSITIVE_INFINITY, 0);

  private static final int WAVES = 16;

  /** Draws the waves of one link, and returns its power over the mean at any time in ns. */
  LongToDoubleFunction draw(RandomGenerator random) {
    if (Double.isInfinite(riceFactor)) {
      return timeNs -> 1;
    }
    double[] phases = random.doubles(WAVES, 0, 2 * Math.PI).toArray();
    double[] radiansPerNs =
        random
            .doubles(WAVES, 0, 2 * Math.PI)
            .map(bearing -> 2 * Math.PI * dopplerHz / 1e9 * Math.cos(bearing))
            .toArray();
    return timeNs -> {
      double real = Math.sqrt(riceFactor * WAVES);
      double imaginary = 0;
      for (int i = 0; i < WAVES; i++) {
        double phase = phases[i] + radiansPerNs[i] * timeNs;
        real += Math.cos(phase);
        imaginary += Math.sin(phase);
      }
      return (real * real + imaginary * imaginary) / WAVES / (riceFactor + 1);
    };
  }
}
