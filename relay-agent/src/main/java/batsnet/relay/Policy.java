package batsnet.relay;

import java.util.Locale;

/** How the relay decides what to send. */
public enum Policy {
  /** Each slot goes to the batch most likely to teach the sink something. */
  EAGER,
  /** t[r] recoded packets for each finished batch, in order, idling in between. */
  PAPER,
  /** M recoded packets for each finished batch. */
  FIXED,
  /** Each packet is repeated once, unchanged. */
  FORWARD;

  /** The name that flags and JSON use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
