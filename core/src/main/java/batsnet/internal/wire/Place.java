package batsnet.internal.wire;

/**
 * Where a node stands in a flow. Every packet says it, in its sender's {@linkplain Numbering
 * number}.
 *
 * @param hop the node's {@link Hop}
 * @param route the number of the {@link Route} that gives it this hop, or {@link #BY_HAND}
 */
public record Place(int hop, int route) {
  /** Stands for the route of a flow whose nodes were each told where to send. */
  public static final int BY_HAND = -1;

  /** A packet carries a route's number modulo this. */
  static final int ROUTE_NUMBERS = 16;

  public static Place byHand(int hop) {
    return new Place(hop, BY_HAND);
  }

  public boolean isRouted() {
    return route != BY_HAND;
  }

  /** Whether a packet was sent along this place's route. */
  public boolean isOnRouteOf(Packet packet) {
    return packet.route() == (isRouted() ? route % ROUTE_NUMBERS : BY_HAND);
  }

  /** Whether a packet was sent along this place's route, or along one that came shortly before. */
  public boolean admits(Packet packet) {
    return (isRouted() && packet.route() != BY_HAND)
        ? Math.floorMod(route - packet.route(), ROUTE_NUMBERS) < ROUTE_NUMBERS / 2
        : isOnRouteOf(packet);
  }
}
