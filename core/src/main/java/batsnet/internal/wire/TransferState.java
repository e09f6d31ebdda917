package batsnet.internal.wire;

/** How a transfer stands at the sink. The ordinal is the code on the wire, so only append. */
public enum TransferState {
  UNPROVEN("the sink waits for proof that the source is live"),
  RECEIVING("the sink is receiving"),
  DELIVERED("the sink holds the whole, verified content"),
  BUSY("the sink is busy with as many transfers as it takes"),
  DISK_FULL("the sink's disk is full"),
  CANNOT_WRITE("the sink cannot write its output; its log says why"),
  CORRUPT("a block failed verification again and again: something on the path alters data"),
  ABANDONED("the transfer was broken off before its end");

  private final String meaning;

  TransferState(String meaning) {
    this.meaning = meaning;
  }

  public String meaning() {
    return meaning;
  }

  /** Whether the transfer is over, for better or worse. */
  public boolean isFinal() {
    return this != UNPROVEN && this != RECEIVING;
  }

  public boolean isFailedWrite() {
    return this == DISK_FULL || this == CANNOT_WRITE;
  }
}
