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

  /** The room of a node that keeps up with a tunnel. */
  public static final int ANY_ROOM = MAX_BACKLOG;

  /** A sink passes nothing on. */
  public static final Onward AT_SINK = new Onward(0, Hop.SINK, 0);

  /** A tunnel gives its room in the same field, so that a backlog of 0 means {@link #ANY_ROOM}. */
  public static Onward withRoom(int rows, int reach) {
    return new Onward(MAX_BACKLOG - rows, reach, 0);
  }

  /** How many more rows of a tunnel the node can take, and still pass on in good time. */
  public int room() {
    return MAX_BACKLOG - backlog;
  }
}
