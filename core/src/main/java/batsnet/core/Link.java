package batsnet.core;

import java.util.Locale;

/** The three links between source, relay and sink (the paper's destination, hence the "d"). */
public enum Link {
  /** Source to relay. */
  SR,
  /** Relay to sink. */
  RD,
  /** Source to sink: overhearing. */
  SD;

  /** The name that flags and JSON use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
