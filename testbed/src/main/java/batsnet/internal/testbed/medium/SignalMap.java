package batsnet.internal.testbed.medium;

import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The signal-to-noise ratio between each two sites at each moment, alike in both directions. Sites
 * whose ratio was never set are out of each other's reach.
 */
public final class SignalMap {
  /** Hosts at one site hear each other this well, with no fading. */
  private static final double BESIDE_DB = 40;

  /** Fading is worked out afresh this often, since it costs many sines and changes slowly. */
  private static final long FADING_STEP_NS = 1_000_000;

  private static final class Signal {
    final LongToDoubleFunction fading;
    double meanRatio;
    double gain;
    long gainStep = -1;

    Signal(LongToDoubleFunction fading) {
      this.fading = fading;
    }
  }

  private final @Nullable Signal[][] signals;
  private final Fading fading;
  private final SplittableRandom random;

  SignalMap(int sites, Fading fading, long seed) {
    this.signals = new Signal[sites][sites];
    this.fading = fading;
    this.random = new SplittableRandom(seed);
  }

  /** Sets the mean ratio between two sites from now on. The link's fading goes on unbroken. */
  public void set(int a, int b, double snrDb) {
    Signal signal = signals[a][b];
    if (signal == null) {
      signal = new Signal(fading.draw(random));
      signals[a][b] = signal;
      signals[b][a] = signal;
    }
    signal.meanRatio = ratioOf(snrDb);
  }

  /** The power of the signal over that of the noise, which is 0 for sites out of reach. */
  double ratio(int a, int b, long nowNs) {
    Signal signal = signals[a][b];
    if (signal == null) {
      return a == b ? ratioOf(BESIDE_DB) : 0;
    }
    if (signal.gainStep != nowNs / FADING_STEP_NS) {
      signal.gainStep = nowNs / FADING_STEP_NS;
      signal.gain = signal.fading.applyAsDouble(signal.gainStep * FADING_STEP_NS);
    }
    return signal.meanRatio * signal.gain;
  }

  static double ratioOf(double decibels) {
    return Math.pow(10, decibels / 10);
  }

  static double decibelsOf(double ratio) {
    return 10 * Math.log10(ratio);
  }
}
