package batsnet.internal.wire;

/** The part that a node plays. */
public enum Role {
  SOURCE(Hop.SOURCE, Hop.SOURCE),
  RELAY(Hop.FIRST_RELAY, Hop.LAST_RELAY),
  SINK(Hop.SINK, Hop.SINK);

  private final int firstHop;
  private final int lastHop;

  Role(int firstHop, int lastHop) {
    this.firstHop = firstHop;
    this.lastHop = lastHop;
  }

  /** The {@link Hop} of a node that does not say. */
  public int usualHop() {
    return firstHop;
  }

  /** Whether a node of this role can stand at a hop. */
  public boolean allowsHop(int hop) {
    return hop >= firstHop && hop <= lastHop;
  }
}
