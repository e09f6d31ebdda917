package batsnet.internal.wire;

import java.util.List;

/**
 * What a node tells of itself for the map. Counts only grow, so two states give a rate.
 *
 * @param clockMs the node's own clock, which wraps
 * @param router the number that its {@link RoutingPacket}s are from, or 0
 * @param soundings the serial of its latest {@link RoutingMessage.Sounding}
 * @param mapsOnly whether it is a {@code batsnet map}, and so takes part in no flow
 */
public record NodeState(
    Role role,
    boolean mapsOnly,
    int router,
    int soundings,
    String name,
    int clockMs,
    List<Peer> peers,
    List<Reading> readings,
    List<Flow> flows) {
  /** The most entries of each list. */
  public static final int MAX_ENTRIES = 32;

  /**
   * A node that this one has lately heard.
   *
   * @param node the odd number that it has given, or an even one made from its address
   * @param address empty if it has given a number; a release before 0.3.0 gives none
   * @param hop where a node that has given no number stands
   */
  public record Peer(int node, String address, int hop, boolean onSameHost, int heardMsAgo) {
    public boolean canBeAsked() {
      return (node & 1) != 0;
    }
  }

  /**
   * What one end of a link has measured of it in the last few seconds.
   *
   * @param incoming whether the packets go from {@code peer} to this node
   * @param flow that of the newest packet, or 0 for soundings, which are incoming, and for trains,
   *     which are not
   * @param sender the low half of the number that a flow's packets are sent under, or else the
   *     peer's router number
   * @param sequence that of the newest which has arrived, or a sounding's serial
   * @param loss NaN while too few packets have been sent
   * @param bitsPerSecond for a flow, what has arrived; for trains, what the link carries; or 0
   */
  public record Reading(
      int peer,
      boolean incoming,
      long flow,
      int sender,
      int sequence,
      float loss,
      float bitsPerSecond,
      int ageMs) {}

  /**
   * The node's part in a flow.
   *
   * @param sender as in a {@link Reading}, of the packets that this node sends on
   * @param sequence that of its next packet
   * @param bitsPerSecond the rate that it may send at; 0 unless that was set or has been reached
   * @param reach the furthest {@link Hop} that answers it, or -1
   */
  public record Flow(
      FlowCounts counts,
      Place place,
      int sender,
      int sequence,
      Limit limit,
      float bitsPerSecond,
      int reach) {}

  /** What has mostly kept a node from sending faster. The order is that of the codes. */
  public enum Limit {
    CAP,
    LINK,
    NEXT_HOP,
    NO_ANSWER,
    INPUT
  }
}
