package batsnet.internal.wire;

import java.util.List;

/** What nodes tell each other to find a route. A {@link RoutingPacket} takes it across one link. */
public sealed interface RoutingMessage {
  /** The most nodes on a path: a source, its relays and a sink. */
  int MAX_PATH = Hop.LAST_RELAY + 2;

  /** A broadcast that asks all who hear it for a {@link Hello}. */
  record Beacon() implements RoutingMessage {}

  /** Makes a node known to the one whose beacon it has heard. */
  record Hello() implements RoutingMessage {}

  /** Acknowledges the packet whose serial it has. */
  record Ack() implements RoutingMessage {}

  /** Takes up airtime, so that the query behind it is delayed as data would be. */
  record Padding(int bytes) implements RoutingMessage {}

  /** What goes ahead of a query on its last link. */
  enum Train {
    NONE,
    UNICAST,
    BROADCAST
  }

  /**
   * Asks a node for an {@link Answer}.
   *
   * @param path the nodes that it crosses, from the one that asks to the one that is asked
   */
  record Query(int number, List<Integer> path, Train train) implements RoutingMessage {}

  /**
   * Goes back along the path of a query.
   *
   * @param trainUs how long the train and the query took to cross the last link and be acknowledged
   * @param name that of the node which was asked
   * @param adjacent the nodes that it has lately heard
   */
  record Answer(Query query, int trainUs, String name, List<Adjacent> adjacent)
      implements RoutingMessage {
    /** As many as fit into a packet of the smallest MTU. */
    public static final int MAX_ADJACENT = 48;

    public Answer withTrainUs(int measuredUs) {
      return new Answer(query, measuredUs, name, adjacent);
    }
  }

  /**
   * A node that another has heard.
   *
   * @param datagramBytes the longest UDP payload that the other's interface carries toward it
   */
  record Adjacent(int node, Role role, int datagramBytes) {}

  /** Puts a flow on a route. Each stop passes it on to the next, and the highest number holds. */
  record Setup(int number, Route route) implements RoutingMessage {}
}
