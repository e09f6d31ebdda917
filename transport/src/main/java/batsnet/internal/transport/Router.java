package batsnet.internal.transport;

/** The part of a node that finds routes, or helps others to. It is driven like the {@link Node}. */
public interface Router {
  /** That of a node which sends only where it was told to. */
  Router NONE = new Router() {};

  /** Takes a {@link RoutingPacket}. */
  default void receive(Inbound in) {}

  /** Does what has fallen due, and returns the time of the next such thing. */
  default long advance() {
    return Long.MAX_VALUE;
  }

  /** Writes the next packet to send, if there is one. */
  default boolean poll(Outbound out) {
    return false;
  }
}
