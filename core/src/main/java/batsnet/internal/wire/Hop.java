package batsnet.internal.wire;

/** A node's place on the way from source to sink. Relays count from 1. */
public final class Hop {
  public static final int SOURCE = 0;
  public static final int FIRST_RELAY = 1;
  public static final int LAST_RELAY = 8;
  public static final int SINK = 15;

  private Hop() {}

  /** The node at a hop, as a message names it. */
  public static String describe(int hop) {
    return switch (hop) {
      case SOURCE -> "the source";
      case SINK -> "the sink";
      default -> "the relay at hop " + hop;
    };
  }
}
