package batsnet.internal.testbed.medium;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The signals at an {@link AggregatingRadio}, and the ratio of the one that it is reading to noise
 * and interference (SINR). It locks on to the first preamble that it can make out, or to the
 * stronger of two that start together.
 */
final class SinrReceiver {
  /** A preamble is made out if it is at least as strong as noise and interference together. */
  static final double DETECTED_RATIO = 1;

  /** A signal this strong keeps the radio from sending even if its preamble was missed. */
  private static final double SENSED_RATIO = SignalMap.ratioOf(12);

  /**
   * A transmission as it arrives.
   *
   * @param ratio its power over that of the noise
   */
  record Signal(Ppdu ppdu, double ratio, long startNs) {}

  private final List<Signal> signals = new ArrayList<>();
  private @Nullable Signal locked;

  /** The most that other signals have added to the noise since the last frame ended. */
  private double peakInterference;

  boolean isBusy() {
    boolean busy = locked != null;
    for (int i = 0; i < signals.size(); i++) {
      busy |= signals.get(i).ratio() >= SENSED_RATIO;
    }
    return busy;
  }

  @SuppressWarnings("ReferenceEquality") // Two transmissions may have equal contents.
  boolean isReading(Ppdu ppdu) {
    return locked != null && locked.ppdu() == ppdu;
  }

  void signalStarts(Signal signal, boolean listening) {
    signals.add(signal);
    if (locked != null && signal.startNs() - locked.startNs() > WifiTiming.SENSING_NS) {
      peakInterference = Math.max(peakInterference, interferenceWith(locked));
    } else if (listening) {
      Signal strongest = locked != null && locked.ratio() > signal.ratio() ? locked : signal;
      peakInterference = interferenceWith(strongest);
      locked = strongest.ratio() >= DETECTED_RATIO * (1 + peakInterference) ? strongest : null;
    }
  }

  /** The lowest SINR in dB during the frame that ends now, of the signal that is being read. */
  double endFrame() {
    if (locked == null) {
      throw new IllegalStateException("no signal is being read");
    }
    double ratio = locked.ratio() / (1 + peakInterference);
    peakInterference = interferenceWith(locked);
    return SignalMap.decibelsOf(ratio);
  }

  @SuppressWarnings("ReferenceEquality") // Two transmissions may have equal contents.
  void signalEnds(Ppdu ppdu) {
    locked = isReading(ppdu) ? null : locked;
    signals.removeIf(signal -> signal.ppdu() == ppdu);
  }

  /** Gives up the signal that is being read, because the radio starts to send. */
  void abandon() {
    locked = null;
  }

  private double interferenceWith(Signal wanted) {
    double sum = -wanted.ratio();
    for (int i = 0; i < signals.size(); i++) {
      sum += signals.get(i).ratio();
    }
    return sum;
  }
}
