package batsnet.internal.link;

/**
 * What a receiver has counted on one link. The counters are cumulative and wrap at 32 bits, so only
 * the difference of two readings has a meaning. A late packet takes its loss back, which can make
 * that difference slightly negative.
 *
 * @param sent packets that the sender numbered
 * @param lost those of them that did not arrive
 * @param runs runs of consecutive lost packets
 */
public record LinkCounts(int sent, int lost, int runs) {
  /** The counts of a link that has carried nothing. */
  public static final LinkCounts ZERO = new LinkCounts(0, 0, 0);

  private static final int LONGEST_BURST = 200;

  /** What was counted since an earlier reading. */
  public LinkCounts minus(LinkCounts earlier) {
    return new LinkCounts(sent - earlier.sent, lost - earlier.lost, runs - earlier.runs);
  }

  /**
   * Whether the losses came in one or two runs so long that they are an outage, and say nothing of
   * the link's loss rate.
   */
  public boolean isOutage() {
    return runs <= 2 && lost > LONGEST_BURST * Math.max(1, runs);
  }

  /** Both counts together. */
  public LinkCounts plus(LinkCounts other) {
    return new LinkCounts(sent + other.sent, lost + other.lost, runs + other.runs);
  }
}
