package batsnet.internal.wire;

import java.util.BitSet;
import java.util.List;

/** What nodes tell each other so that any of them can show the network. */
public sealed interface MapMessage {
  /** The most nodes on a path: those of a flow, and two beside it. */
  int MAX_PATH = Hop.LAST_RELAY + 4;

  int MAX_COPIES = 4;

  /**
   * What a relay that is asked should measure for a few seconds. The order is that of the codes.
   */
  enum Measuring {
    NOTHING,
    /** The loss of its links, in a small share of the time, since flows are under way. */
    LOSS_BESIDE_FLOWS,
    LOSS,
    /**
     * Also their rates, in a turn of {@link #TURN_NS} that starts now and is this relay's alone.
     */
    LOSS_AND_RATE;

    public static final long TURN_NS = 400_000_000;
  }

  /** Makes a node known. One that gets this and is not in {@code heard} answers in kind. */
  record Hello(List<Integer> heard) implements MapMessage {}

  /**
   * Asks a node for its state.
   *
   * @param path the nodes that it crosses, from the one that asks to the one that is asked
   * @param copies how often each node sends it, and the answer
   */
  record Inquiry(int number, List<Integer> path, int copies, Measuring measuring)
      implements MapMessage {}

  /** Goes back along the path of an inquiry. */
  record Answer(Inquiry inquiry, NodeState state) implements MapMessage {}

  /** Asks a neighbour which of some packets of a sender it has received. */
  record TraceRequest(long sender, int firstSequence, int packets) implements MapMessage {
    public static final int MAX_PACKETS = 3072;
  }

  /** Has a bit for each packet of a request, which is set if that was received. */
  record TraceReply(TraceRequest request, BitSet received) implements MapMessage {}

  /** A message of a later release. */
  record Unknown() implements MapMessage {}
}
