package batsnet.internal.map.view;

import java.util.Locale;

/** How a flow or a node fares, from best to worst. */
public enum Health {
  /** There is nothing to carry. */
  IDLE,
  /** No sink has told yet, or can. */
  UNKNOWN,
  GOOD,
  WARNING,
  BAD;

  /** The name that JSON uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
