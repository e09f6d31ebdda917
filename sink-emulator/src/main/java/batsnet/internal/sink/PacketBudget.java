package batsnet.internal.sink;

import java.util.Comparator;
import java.util.List;

/**
 * Shares out the memory for the packets of all transfers. Each admitted transfer can always fill
 * its oldest block, since otherwise all might wait for memory for ever. Later blocks share the
 * rest.
 */
final class PacketBudget {
  /**
   * Enough for about one full block of each of {@link Admission#MAX_TRANSFERS} transfers, or a
   * whole window of one.
   */
  private static final long MAX_BYTES = 100L << 20;

  /** The memory for all transfers whose source has not echoed the challenge, such as replays. */
  private static final long MAX_UNPROVEN_BYTES = 24L << 20;

  /** Room is reviewed only between runs of packets, so it may be overdrawn by a sixteenth. */
  private static final int SLACK_DIVISOR = 16;

  /** What the budget needs to know of a transfer. */
  interface Holder {
    boolean isAdmitted();

    BlockAssembler blocks();
  }

  private final long maxBytes;
  private long promisedBytes;
  private long unprovenBytes;

  PacketBudget() {
    this(MAX_BYTES);
  }

  PacketBudget(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Counts what the sessions hold, and takes back a later block if new transfers need its room. */
  void review(List<? extends Holder> sessions) {
    long heldBytes = 0;
    promisedBytes = 0;
    unprovenBytes = 0;
    for (Holder session : sessions) {
      long bytes = session.blocks().heldBytes();
      heldBytes += bytes;
      promisedBytes += bytes + (session.isAdmitted() ? session.blocks().oldestBlockNeed() : 0);
      unprovenBytes += session.isAdmitted() ? 0 : bytes;
    }
    if (heldBytes > maxBytes + maxBytes / SLACK_DIVISOR) {
      sessions.stream()
          .map(Holder::blocks)
          .max(Comparator.comparingLong(BlockAssembler::heldBytes))
          .ifPresent(BlockAssembler::dropNewestBlock);
    }
  }

  /**
   * Whether a session may take more memory. An admitted session may fill its oldest block
   * regardless.
   */
  boolean hasRoomFor(Holder session) {
    return promisedBytes < maxBytes && (session.isAdmitted() || unprovenBytes < MAX_UNPROVEN_BYTES);
  }
}
