package batsnet.internal.tunnel.repair;

/** How strong a claim a tunnel's next packet has on the line, from the weakest up. */
public enum Urgency {
  /** There is no packet. */
  NONE,
  /** A repair for a next hop that fares much worse than another, and must not delay it. */
  SPARE,
  /** A repair that may well be needless, sent because there is no time to find out. */
  PRECAUTION,
  /** A cell that this node has not sent before. */
  FRESH,
  /** A repair that is very likely needed. */
  REPAIR,
  /** A report, for which the hop before is waiting. */
  REPORT;

  public boolean exceeds(Urgency other) {
    return compareTo(other) > 0;
  }
}
