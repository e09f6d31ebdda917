package batsnet.internal.testbed.medium;

import batsnet.internal.testbed.medium.SharedChannel.Transmission;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which of the signals that overlap at a {@link Radio} it can read. It locks on to the first, or to
 * the stronger of two that start together. A frame survives an overlap only if its signal is strong
 * and the other is faint.
 */
final class Demodulator {
  enum Reception {
    CLEAR,
    COLLIDED,
    /** The radio was sending, or locked on to another signal. */
    MISSED
  }

  private record Signal(Transmission transmission, boolean strong, long startNs) {}

  private final List<Signal> signals = new ArrayList<>();
  private @Nullable Signal locked;
  private boolean spoiled;

  boolean hearsAnything() {
    return !signals.isEmpty();
  }

  void signalStarts(Transmission transmission, boolean strong, boolean listening, long nowNs) {
    Signal signal = new Signal(transmission, strong, nowNs);
    if (listening && (locked == null || outshines(signal, locked))) {
      locked = signal;
      spoiled = signals.stream().anyMatch(other -> !survives(signal, other));
    } else if (locked != null) {
      spoiled |= !survives(locked, signal);
    }
    signals.add(signal);
  }

  Reception signalEnds(Transmission transmission) {
    // A radio sends one thing at a time, so its sender identifies a signal.
    signals.removeIf(signal -> signal.transmission().sender() == transmission.sender());
    if (locked == null || locked.transmission().sender() != transmission.sender()) {
      return Reception.MISSED;
    }
    locked = null;
    return spoiled ? Reception.COLLIDED : Reception.CLEAR;
  }

  /** Gives up the signal being received, because the radio starts to send. */
  void abandon() {
    locked = null;
  }

  private static boolean outshines(Signal later, Signal earlier) {
    return survives(later, earlier) && later.startNs() - earlier.startNs() <= WifiTiming.SENSING_NS;
  }

  private static boolean survives(Signal signal, Signal other) {
    return signal.strong() && !other.strong();
  }
}
