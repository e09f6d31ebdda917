package batsnet.internal.map;

import batsnet.internal.wire.MapMessage.Measuring;
import batsnet.internal.wire.NodeState;
import batsnet.internal.wire.Role;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides what each node measures for a map. Rates are measured by one node at a time, since on one
 * channel they would time each other's trains, and only while no flow is there to be delayed.
 */
final class Turns {
  /** Soundings go in the time between turns. */
  private static final long PERIOD_NS = Measuring.TURN_NS + 200_000_000;

  /** Once each node has had so many turns, they follow each other this seldom. */
  private static final int EAGER_TURNS = 2;

  private static final long LATER_PERIOD_NS = 4 * PERIOD_NS;

  /** The first turn waits until the nodes have had the time to tell of their flows. */
  private static final long FIRST_TURN_NS = 800_000_000;

  /** A link that gets more of a flow than this is in use. An idle tunnel's pings are less. */
  private static final double IN_USE_BPS = 2000;

  /** The turns that each node has had. */
  private final Map<Integer, Integer> had = new HashMap<>();

  private boolean idle;
  private long turnNs;

  /** The node that is yet to be told of its turn, or 0. */
  private int due;

  Turns(long nowNs) {
    turnNs = nowNs + FIRST_TURN_NS - PERIOD_NS;
  }

  /** {@code states} are those of the nodes that answer. */
  void advance(Map<Integer, NodeState> states, long nowNs) {
    idle = states.values().stream().noneMatch(Turns::isInUse);
    had.keySet().retainAll(states.keySet());
    states.forEach(
        (node, state) -> {
          if (state.role() == Role.RELAY || state.mapsOnly()) {
            had.putIfAbsent(node, 0);
          }
        });
    Map.Entry<Integer, Integer> next =
        had.entrySet().stream().min(Map.Entry.comparingByValue()).orElse(null);
    if (idle
        && next != null
        && nowNs - turnNs >= (next.getValue() < EAGER_TURNS ? PERIOD_NS : LATER_PERIOD_NS)) {
      turnNs = nowNs;
      due = next.getKey();
      had.merge(due, 1, Integer::sum);
    }
  }

  boolean isDue(int node) {
    return node == due;
  }

  /** What to ask of a node now. */
  Measuring handTo(int node) {
    if (node == due) {
      due = 0;
      return Measuring.LOSS_AND_RATE;
    }
    return idle ? Measuring.LOSS : Measuring.LOSS_BESIDE_FLOWS;
  }

  private static boolean isInUse(NodeState state) {
    return state.readings().stream()
        .anyMatch(reading -> reading.flow() != 0 && reading.bitsPerSecond() > IN_USE_BPS);
  }
}
