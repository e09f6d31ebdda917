package batsnet.internal.wire;

/**
 * How a flow fares from one node on, as that node tells the one before it.
 *
 * @param backlog the rank that the node holds and has still to pass on
 * @param reach the furthest {@link Hop} that answers
 * @param overheardPercent the share of the addressee's packets that the next hop hears for itself
 */
public record Onward(int backlog, int reach, int overheardPercent) {
  public static final int MAX_BACKLOG = 0xFFFF;

  /** A sink passes nothing on. */
  public static final Onward AT_SINK = new Onward(0, Hop.SINK, 0);
}
