package batsnet.core;

import java.util.Locale;

/** What the relay's optimizer maximises. */
public enum Objective {
  /** Input packets per slot: for a relay with its own radio channel and mains power. */
  TIME,
  /** Input packets per transmission: for a shared channel or a battery. */
  PACKETS;

  /** The name that flags and JSON use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
