package batsnet.internal.route;

import batsnet.internal.transport.BoundedTable;
import batsnet.internal.wire.RoutingMessage.Answer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that one node has lately heard. */
final class Adjacencies {
  /** A node that has not been heard for this long is forgotten. */
  static final long FORGOTTEN_NS = 20_000_000_000L;

  private final BoundedTable<Adjacency> table =
      new BoundedTable<>(Answer.MAX_ADJACENT, any -> true, any -> {});

  /** Notes that a node is heard. Returns null if it is new. */
  @Nullable Adjacency hear(int node, long nowNs) {
    return table.hear(node, nowNs);
  }

  /** Tells whether there was room. */
  boolean add(Adjacency adjacency, long nowNs) {
    boolean room = table.makeRoomFor(adjacency.node, nowNs);
    if (room) {
      table.add(adjacency.node, adjacency, nowNs);
    }
    return room;
  }

  @Nullable Adjacency find(int node) {
    return table.members().stream().filter(each -> each.node == node).findAny().orElse(null);
  }

  List<Adjacency> all(long nowNs) {
    return table.members().stream().filter(each -> nowNs - each.heardNs() <= FORGOTTEN_NS).toList();
  }
}
