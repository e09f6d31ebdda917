package batsnet.internal.map;

import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.NodeState;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the path by which an inquiry is likeliest to be answered, by Dijkstra's algorithm. */
final class Ways {
  private static final double UNKNOWN_LOSS = 0.4;
  private static final double WORST_LOSS = 0.95;

  /** A link on which nothing has been heard for this long costs twice as much. */
  private static final double DOUBT_MS = 5000;

  /** Chance multiplies a link's cost by up to so much. */
  private static final double MOST_JITTER = 30;

  private record Way(List<Integer> nodes, double cost) {}

  private Ways() {}

  /**
   * The nodes from one end to the other, or none if there is no way.
   *
   * @param states those of the nodes that can pass it on
   * @param random if given, varies the choice, so that a way which has failed is not the only one
   *     tried
   */
  static List<Integer> between(
      int from, int to, Map<Integer, NodeState> states, @Nullable RandomGenerator random) {
    PriorityQueue<Way> open = new PriorityQueue<>(Comparator.comparingDouble(Way::cost));
    open.add(new Way(List.of(from), 0));
    Set<Integer> reached = new HashSet<>();
    for (Way way = open.poll(); way != null; way = open.poll()) {
      int end = way.nodes.get(way.nodes.size() - 1);
      NodeState state = states.get(end);
      if (end == to) {
        return way.nodes;
      }
      if (state != null && reached.add(end) && way.nodes.size() < MapMessage.MAX_PATH) {
        for (NodeState.Peer peer : state.peers()) {
          double jitter = random == null ? 1 : Math.pow(MOST_JITTER, random.nextDouble());
          List<Integer> longer = Stream.concat(way.nodes.stream(), Stream.of(peer.node())).toList();
          open.add(
              new Way(longer, way.cost + jitter * cost(end, state, peer, states.get(peer.node()))));
        }
      }
    }
    return List.of();
  }

  /** The tries that it takes to cross a link both ways. */
  private static double cost(
      int node, NodeState state, NodeState.Peer peer, @Nullable NodeState ofPeer) {
    double loss =
        Stream.concat(
                readings(state, peer.node()),
                ofPeer == null ? Stream.empty() : readings(ofPeer, node))
            .min(Comparator.comparingInt(NodeState.Reading::ageMs))
            .map(reading -> Math.min(WORST_LOSS, reading.loss()))
            .orElse(UNKNOWN_LOSS);
    return (1 + peer.heardMsAgo() / DOUBT_MS) / ((1 - loss) * (1 - loss));
  }

  private static Stream<NodeState.Reading> readings(NodeState state, int peer) {
    return state.readings().stream()
        .filter(each -> each.peer() == peer && !Float.isNaN(each.loss()));
  }
}
