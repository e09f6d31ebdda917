package batsnet.internal.transport;

/**
 * Whether what a transfer's first packet said of its shape still stands. If that packet was the
 * false one, the true ones outvote it.
 */
public final class MajorityVote {
  /** So that a long run of false packets is soon undone. */
  private static final int MAX_LEAD = 64;

  /** Starting afresh allocates, so a flood must not cause it often. */
  private static final long TERM_NS = 1_000_000_000;

  private int lead;
  private long termEndsNs;

  /** Counts a packet, and tells whether the shape is now to be taken from it. */
  public boolean overturns(boolean agrees, long nowNs) {
    boolean overturned = !agrees && lead == 0 && nowNs >= termEndsNs;
    lead = agrees ? Math.min(MAX_LEAD, lead + 1) : Math.max(0, lead - 1);
    termEndsNs = overturned ? nowNs + TERM_NS : termEndsNs;
    return overturned;
  }
}
