package batsnet.internal.transport;

/**
 * Notices when a node's turn comes late, as when its process was frozen or had no processor. What
 * it reads next may have waited in the socket for that long.
 */
final class HoldUps {
  /** A node reads a full socket buffer well within this. */
  static final long BACKLOG_NS = 1_000_000_000;

  private long dueNs = Long.MAX_VALUE;
  private long lengthNs;
  private long endedNs;

  /** Notes by when the driver owes the node its next turn. */
  void expectTurnBy(long dueNs) {
    this.dueNs = dueNs;
  }

  /** Takes each reading of the clock. */
  void observe(long nowNs) {
    if (nowNs <= dueNs) {
      return;
    }
    if (nowNs - dueNs > recentNs(nowNs)) {
      lengthNs = nowNs - dueNs;
      endedNs = nowNs;
    }
    dueNs = nowNs;
  }

  /** The length of a hold-up whose backlog the node may still be reading, or else 0. */
  long recentNs(long nowNs) {
    return nowNs - endedNs < BACKLOG_NS ? lengthNs : 0;
  }
}
