package batsnet.internal.relay;

/**
 * What the tunnels that are in use ask of a relay's link.
 *
 * @param deadlineNs the shortest of their deadlines
 * @param crowding the largest share of a deadline that packets and reports lately spend in queues
 * @param overloaded whether any offers more than the link carries
 */
record TunnelDemand(long deadlineNs, double crowding, boolean overloaded) {
  static final TunnelDemand NONE = new TunnelDemand(Long.MAX_VALUE, 0, false);

  boolean exists() {
    return deadlineNs != Long.MAX_VALUE;
  }

  TunnelDemand and(TunnelDemand other) {
    return !other.exists()
        ? this
        : new TunnelDemand(
            Math.min(deadlineNs, other.deadlineNs),
            Math.max(crowding, other.crowding),
            overloaded || other.overloaded);
  }
}
