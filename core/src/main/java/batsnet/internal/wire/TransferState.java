package batsnet.internal.wire;

import batsnet.core.TransferException.Reason;

/** How a transfer stands at the sink. The ordinal is the code on the wire, so only append. */
public enum TransferState {
  UNPROVEN("the sink waits for proof that the source is live"),
  RECEIVING("the sink is receiving"),
  DELIVERED("the sink holds the whole, verified content"),
  BUSY("the sink is busy with as many transfers as it takes"),
  DISK_FULL("the sink's disk is full"),
  CANNOT_WRITE("the sink cannot write its output; its log says why"),
  CORRUPT("a block failed verification again and again: something on the path alters data"),
  ABANDONED("the transfer was broken off before its end"),
  /** Travels as {@link #ABANDONED} and a flag, since a relay of 0.1.0 drops any higher code. */
  MISMATCH("what the sink had kept is not the start of this content");

  private final String meaning;

  TransferState(String meaning) {
    this.meaning = meaning;
  }

  public String meaning() {
    return meaning;
  }

  /**
   * The meaning as the sink's own log gives it. It differs where {@link #meaning} refers the reader
   * to that log.
   */
  public String meaningAtSink() {
    return this == CANNOT_WRITE ? "cannot write the output" : meaning;
  }

  /** Whether the transfer is over, for better or worse. */
  public boolean isFinal() {
    return this != UNPROVEN && this != RECEIVING;
  }

  /** What the API calls this state, which must be one in which a transfer has failed. */
  public Reason failureReason() {
    return switch (this) {
      case BUSY -> Reason.SINK_BUSY;
      case DISK_FULL -> Reason.DISK_FULL;
      case CANNOT_WRITE -> Reason.CANNOT_WRITE;
      case CORRUPT -> Reason.CORRUPT;
      case ABANDONED, MISMATCH -> Reason.ABANDONED;
      case UNPROVEN, RECEIVING, DELIVERED ->
          throw new IllegalStateException(this + " is no failure");
    };
  }
}
