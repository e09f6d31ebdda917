package batsnet.internal.transport;

import batsnet.internal.wire.MapMessage;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Supplier;

/** The part of a node that finds routes, or helps others to. It is driven like the {@link Node}. */
public interface Router {
  /** That of a node which sends only where it was told to. */
  Router NONE = new Router() {};

  /**
   * What the link to a neighbour carries, or 0 if that is not known, and how long ago that was
   * measured.
   */
  record LinkRate(int neighbour, InetSocketAddress address, double bitsPerSecond, long ageNs) {}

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

  /**
   * Measures the node's links for the next few seconds, since a map has asked for that.
   *
   * @param neighbours those that the map has met, which a node with no radios cannot find by
   *     beacons
   */
  default void measureForMap(
      MapMessage.Measuring what, Supplier<List<InetSocketAddress>> neighbours) {}

  /** The number that its packets are from; 0 if it has none. */
  default int number() {
    return 0;
  }

  /** The serial of the node's latest sounding. Those who hear them count the loss. */
  default int soundings() {
    return 0;
  }

  /** The links that the node measures. */
  default List<LinkRate> rates() {
    return List.of();
  }
}
