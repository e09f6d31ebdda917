package batsnet.internal.relay;

/**
 * Has files make way for tunnels in the queues outside the relay, where its own priorities cannot
 * reach. A file's rate control minds a queue only after many reports, and a deadline at once.
 */
final class DeadlinePressure {
  /** How long one sighting of a queue counts. A tunnel that is in use renews it sooner. */
  private static final long HOLD_NS = 25_000_000;

  private long queuedAfterUntilNs;
  private long queuedBeforeUntilNs;
  private long fileSentNs;

  /** Notes whether a tunnel's packets queue between this relay and its next hop. */
  void observeAfter(boolean queued, long nowNs) {
    queuedAfterUntilNs = queued ? nowNs + HOLD_NS : nowNs;
  }

  /** Notes that they queue on their way here. */
  void observeQueueBefore(long nowNs) {
    queuedBeforeUntilNs = nowNs + HOLD_NS;
  }

  void fileSent(long nowNs) {
    fileSentNs = nowNs;
  }

  /** When a file's data may go. A packet goes now and then in any case, so that it survives. */
  long filesMaySendNs() {
    return Math.min(queuedAfterUntilNs, fileSentNs + HOLD_NS);
  }

  /** Whether the nodes that send files to this relay should wait. */
  boolean holdsBackSources(long nowNs) {
    return nowNs < queuedBeforeUntilNs;
  }
}
