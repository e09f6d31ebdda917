package batsnet.internal.wire;

/** The bounds that the format sets. A packet outside them is malformed. */
public final class Limits {
  public static final int MIN_BATCH_SIZE = 4;
  public static final int MAX_BATCH_SIZE = 64;

  /**
   * The smallest MTU. Every IPv4 host accepts packets of this size, and the largest report fits.
   */
  public static final int MIN_MTU = 576;

  /** What the smallest MTU leaves for a packet, after the headers of IPv6 and UDP. */
  public static final int MIN_DATAGRAM_BYTES = MIN_MTU - 48;

  public static final int MAX_MTU = 9000;
  public static final int MIN_PAYLOAD_BYTES = 32;

  /** Larger blocks waste less at their edges, but cost memory and decoding time. */
  public static final int MAX_BLOCK_PACKETS = 4096;

  /** Holds 4,096 packets up to an MTU of 1,500; jumbo frames get fewer. */
  public static final int MAX_BLOCK_BYTES = 6_000_000;

  /** How many blocks a receipt lists. A sink of release 0.1.0 takes no more at once. */
  public static final int RECEIPT_BLOCKS = 8;

  /** How many blocks may be under way at once. */
  public static final int WINDOW_BLOCKS = 16;

  /** The shortest deadline of a tunnel, since a host's timers cannot keep a shorter one. */
  public static final long MIN_DEADLINE_NS = 5_000_000;

  public static final long MAX_DEADLINE_NS = 10_000_000_000L;

  /** How many sinks one transfer may have. */
  public static final int MAX_SINKS = 16;

  /** The most streams of a tunnel's source, and the most names that a sink takes. */
  public static final int MAX_STREAMS = 16;

  private Limits() {}
}
