package batsnet.internal.relay;

/**
 * Bounds the extra copies of messages. Those that come often make up for each other, and their
 * copies would fill a slow channel.
 */
final class CopyBudget {
  /** In the long run, there is at most one copy in the time of this many full packets. */
  private static final int SLOTS_PER_COPY = 8;

  private static final int MOST_SAVED = 32;

  private long paidUntilNs = Long.MIN_VALUE;

  /** How many of these copies may be sent, where a full packet takes {@code slotNs}. */
  int afford(int copies, long nowNs, long slotNs) {
    long costNs = Math.max(1, SLOTS_PER_COPY * slotNs);
    paidUntilNs = Math.max(paidUntilNs, nowNs - MOST_SAVED * costNs);
    int afforded = (int) Math.max(0, Math.min(copies, (nowNs - paidUntilNs) / costNs));
    paidUntilNs += afforded * costNs;
    return afforded;
  }
}
