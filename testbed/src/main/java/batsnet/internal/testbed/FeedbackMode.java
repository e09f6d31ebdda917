package batsnet.internal.testbed;

import java.util.Locale;

/**
 * How the sink's reports reach a simulated relay. Receipts for the source always cross the links.
 */
public enum FeedbackMode {
  /** Lost and delayed like any packet. */
  REPORTS,
  /** After every packet, at once, without fail and at no cost. */
  IDEAL,
  /** Not at all. */
  NONE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
