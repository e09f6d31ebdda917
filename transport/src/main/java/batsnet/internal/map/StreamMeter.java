package batsnet.internal.map;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.NodeState;
import batsnet.internal.wire.Place;
import java.net.InetSocketAddress;
import java.util.BitSet;

/**
 * How the packets of one sender number fare on one link, over the last two to four seconds, or for
 * longer if that has too few of them.
 */
final class StreamMeter {
  /** How many of the latest packets' fates are kept; a power of two. */
  static final int KEPT_FATES = 1 << 16;

  private static final long PERIOD_NS = 2_000_000_000;
  private static final long LONGEST_PERIOD_NS = 15_000_000_000L;
  private static final int PERIOD_PACKETS = 100;
  private static final int LEAST_PACKETS = 10;

  /** Soundings are few, and someone who walks wants news soon. */
  private static final int PERIOD_SOUNDINGS = 30;

  private record Mark(LinkCounts counts, long bytes, long timeNs) {}

  /** For soundings, the number of their router. */
  final long sender;

  final boolean incoming;

  /** The other end of the link. */
  InetSocketAddress address;

  final int hop;

  /** The number that the other end sends under. */
  final long peerSender;

  /** Whether the other end follows a route, and so runs release 0.3.0 or later. */
  final boolean routed;

  /** Whether it runs a later release than 0.1.0. */
  final boolean declaresHop;

  /** That of the newest packet, or 0 for soundings. */
  long flow;

  long heardNs;

  /** For an outgoing stream, the furthest hop that answers beyond this link. */
  int reach = -1;

  private final BitSet received = new BitSet();
  private LinkCounts counts;
  private int newest;
  private long bytes;
  private Mark older;
  private Mark newer;

  /** {@code counts} are those up to the first packet, which says nothing of loss. */
  StreamMeter(
      long sender, boolean incoming, Inbound first, LinkCounts counts, int sequence, long nowNs) {
    this.sender = sender;
    this.incoming = incoming;
    this.address = first.address();
    this.hop = first.packet().hop();
    this.peerSender = first.packet().sender();
    this.routed = first.packet().route() != Place.BY_HAND;
    this.declaresHop = first.packet().declaresHop();
    this.counts = counts;
    this.newest = sequence;
    this.heardNs = nowNs;
    this.older = new Mark(counts, 0, nowNs);
    this.newer = older;
  }

  /** Takes a packet that has arrived here. */
  void arrive(Inbound in, long nowNs) {
    int sequence = in.packet().sequence();
    int skipped = Math.min(KEPT_FATES, sequence - newest - 1);
    for (int age = 1; age <= skipped; age++) {
      received.clear(slot(sequence - age));
    }
    received.set(slot(sequence));
    bytes += in.wireBytes();
    count(in, in.window().counts(), in.window().newest(), nowNs);
  }

  /**
   * Takes a sounding. Only those count, since the shorter broadcasts between them are lost less.
   */
  void sound(Inbound in, int serial, long nowNs) {
    int gap = serial - newest;
    if (gap > 0) {
      count(in, new LinkCounts(counts.sent() + gap, counts.lost() + gap - 1, 0), serial, nowNs);
    }
  }

  /** Takes the counts up to a packet, from the packet that brings them. */
  void count(Inbound in, LinkCounts latest, int sequence, long nowNs) {
    address = in.isNewest() ? in.address() : address;
    flow = in.packet().transfer();
    heardNs = nowNs;
    counts = latest;
    newest = sequence;
    boolean enough =
        counts.sent() - newer.counts.sent() >= (flow == 0 ? PERIOD_SOUNDINGS : PERIOD_PACKETS);
    if (nowNs - newer.timeNs >= (enough ? PERIOD_NS : LONGEST_PERIOD_NS)) {
      older = newer;
      newer = new Mark(counts, bytes, nowNs);
    }
  }

  int newest() {
    return newest;
  }

  /** Whether a packet has arrived. One that is too old to tell has not. */
  boolean hasReceived(int sequence) {
    return Integer.compareUnsigned(newest - sequence, KEPT_FATES) < 0
        && received.get(slot(sequence));
  }

  NodeState.Reading reading(int peer, long nowNs) {
    LinkCounts recent = counts.minus(older.counts);
    float loss =
        recent.sent() < LEAST_PACKETS
            ? Float.NaN
            : Math.max(0, Math.min(1, (float) recent.lost() / recent.sent()));
    boolean arriving = nowNs - heardNs < PERIOD_NS && nowNs > older.timeNs;
    float bitsPerSecond = arriving ? (bytes - older.bytes) * 8e9f / (nowNs - older.timeNs) : 0;
    return new NodeState.Reading(
        peer,
        incoming,
        flow,
        (int) sender,
        newest,
        loss,
        bitsPerSecond,
        (int) ((nowNs - heardNs) / 1_000_000));
  }

  private static int slot(int sequence) {
    return sequence & (KEPT_FATES - 1);
  }
}
