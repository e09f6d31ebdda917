package batsnet.internal.emulation;

import java.util.Locale;

/** Whether nodes can send at the same time. */
public enum MediumKind {
  /** Each node has a full-duplex line of its own. */
  LINES,
  /** One node sends at a time. */
  SHARED,
  /** One node sends at a time, at a rate that suits the link, and many unicasts at once. */
  WIFI;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
