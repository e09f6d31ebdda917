package batsnet.internal.wire;

import java.nio.ByteBuffer;

/**
 * What a node has measured of its link to a neighbour. The times are those of a train of four full
 * packets.
 *
 * @param unicastNs 0 if no train has been timed, or if the link is too lossy to send one
 * @param broadcastNs 0 if none has been timed
 * @param delivery the share of the node's broadcasts that the neighbour hears, above 0
 * @param ageNs the time since the neighbour last answered a train or a sounding
 */
public record LinkFigures(long unicastNs, long broadcastNs, double delivery, long ageNs) {
  public static final LinkFigures NONE = new LinkFigures(0, 0, 1, 0);

  /** A time goes into one byte, as this many steps to the octave. */
  private static final double STEPS = 12;

  private static final double SHORTEST_NS = 50_000;

  public boolean isTimed() {
    return unicastNs > 0 || broadcastNs > 0;
  }

  static LinkFigures read(ByteBuffer in) {
    return new LinkFigures(
        readTime(in), readTime(in), (Byte.toUnsignedInt(in.get()) + 1) / 256.0, readTime(in));
  }

  void write(ByteBuffer out) {
    out.put(step(unicastNs)).put(step(broadcastNs));
    out.put((byte) Math.max(0, Math.round(256 * delivery) - 1)).put(step(ageNs));
  }

  private static long readTime(ByteBuffer in) {
    int step = Byte.toUnsignedInt(in.get());
    return step == 0 ? 0 : Math.round(SHORTEST_NS * Math.pow(2, step / STEPS));
  }

  private static byte step(long timeNs) {
    long step = Math.round(STEPS * Math.log(timeNs / SHORTEST_NS) / Math.log(2));
    return (byte) (timeNs == 0 ? 0 : Math.max(1, Math.min(255, step)));
  }
}
