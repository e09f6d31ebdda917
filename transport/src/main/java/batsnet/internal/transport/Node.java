package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import java.util.List;

/**
 * A source, relay or sink: a state machine that one thread owns. Time, randomness and slow work
 * come from its {@link NodeContext}.
 */
public interface Node {
  Role role();

  /** The node's place between source and sink in the flows that have no route. */
  default int hop() {
    return role().usualHop();
  }

  /** What maps call it. */
  default String name() {
    return NodeName.NONE;
  }

  /** What it has counted of the flows that it has a part in, for maps. */
  default List<FlowCounts> flows() {
    return List.of();
  }

  /** The same object at every call. */
  default Router router() {
    return Router.NONE;
  }

  /** Takes a packet that is authentic, well-formed and no replay. It is valid during the call. */
  void receive(Inbound in);

  /**
   * Does what has fallen due, and returns the {@linkplain NodeContext#nowNs time} of the next such
   * thing. The driver calls it after every other event too, and polls afterwards.
   */
  long advance();

  /** Writes the next packet to send, if there is one. Called only when the pacer allows it. */
  boolean poll(Outbound out);

  /**
   * The same for replies alone, while the sockets toward the sink are full. A sink, which has no
   * such sockets, is never asked.
   */
  default boolean pollReply(Outbound out) {
    return false;
  }

  /** The cap on all that the node sends, or {@link Transmitter#NO_CAP}. Any thread may ask. */
  long bitsPerSecond();
}
