package batsnet.internal.testbed;

import java.util.Locale;

/** What a simulated relay knows of the losses. The last two are yardsticks, set by pinning. */
public enum TuningMode {
  /** What it measures, as on a real link. */
  LIVE,
  /** The true losses of every moment. */
  ORACLE,
  /** The true losses of the first moment, for ever. */
  FROZEN;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
