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

  /**
   * Acknowledges the packet whose serial it has.
   *
   * @param overhears whether its sender also hears unicast that is meant for others
   */
  record Ack(boolean overhears) implements RoutingMessage {}

  /** Takes up airtime, so that the {@link TrainEnd} behind it is delayed as data would be. */
  record Padding(int bytes) implements RoutingMessage {}

  /** Ends a train of unicasts. The time until it is acknowledged is the train's. */
  record TrainEnd() implements RoutingMessage {}

  /**
   * A full-sized broadcast that all who hear it count, by its serial. The last of a train draws an
   * {@link Echo}.
   */
  record Sounding(boolean last, int bytes) implements RoutingMessage {}

  /**
   * Answers the sounding whose serial it has.
   *
   * @param heard bit n tells whether the sounding n before that one was heard
   */
  record Echo(int heard) implements RoutingMessage {}

  /**
   * A broadcast that starts a node's turn of long trains, with which soundings for a map would
   * collide.
   */
  record Turn() implements RoutingMessage {}

  /** What a query asks a relay to measure. */
  enum Probing {
    /**
     * Nothing: the flow is too short to be worth it, or so heavy that a train would time its
     * queues.
     */
    NONE,
    /** Its links as they change, for a few seconds and in a small share of the time. */
    FOLLOW,
    /** Its links at once, unless it has done so in the last ten seconds. */
    RECENT,
    /** Its links at once, unless it has just done so. */
    FRESH
  }

  /**
   * Asks a node for an {@link Answer}.
   *
   * @param path the nodes that it crosses, from the one that asks to the one that is asked
   */
  record Query(int number, List<Integer> path, Probing probing) implements RoutingMessage {}

  /**
   * Goes back along the path of a query.
   *
   * @param name that of the node which was asked
   * @param measuring whether its figures are still coming in
   * @param overhears whether it also hears unicast that is meant for others
   * @param adjacent the nodes that it has lately heard
   */
  record Answer(
      Query query, String name, boolean measuring, boolean overhears, List<Adjacent> adjacent)
      implements RoutingMessage {
    /** As many as fit into a packet of the smallest MTU. */
    public static final int MAX_ADJACENT = 34;
  }

  /**
   * A node that another has heard.
   *
   * @param datagramBytes the longest UDP payload that the other's interface carries toward it
   */
  record Adjacent(int node, Role role, int datagramBytes, LinkFigures figures) {}

  /** Puts a flow on a route. Each stop passes it on to the next, and the highest number holds. */
  record Setup(int number, Route route) implements RoutingMessage {}
}
