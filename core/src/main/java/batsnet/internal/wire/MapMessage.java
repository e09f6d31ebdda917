package batsnet.internal.wire;

import java.util.BitSet;
import java.util.List;

/** What nodes tell each other so that any of them can show the network. */
public sealed interface MapMessage {
  /** The most nodes on a path: those of a flow, and two beside it. */
  int MAX_PATH = Hop.LAST_RELAY + 4;

  int MAX_COPIES = 4;

  /**
   * Makes a node known. One that gets this and is not in {@code heard} answers in kind. With
   * padding it is also a probe, which all who hear it count.
   */
  record Hello(List<Integer> heard, int paddingBytes) implements MapMessage {
    public Hello(List<Integer> heard) {
      this(heard, 0);
    }
  }

  /** Draws a {@link Pong}, unless its number is 0. It times a link, alone or behind padded ones. */
  record Ping(int number, int paddingBytes) implements MapMessage {}

  record Pong(int number) implements MapMessage {}

  /**
   * Asks a node for its state.
   *
   * @param path the nodes that it crosses, from the one that asks to the one that is asked
   * @param copies how often each node sends it, and the answer
   * @param measures whether the node should probe its links for a while
   */
  record Inquiry(int number, List<Integer> path, int copies, boolean measures)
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
