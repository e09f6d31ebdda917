package batsnet.internal.wire;

import java.nio.ByteBuffer;

/**
 * What the source tells the sink, under a tag that only the two ends can make. The sink answers
 * with a {@link Receipt}.
 *
 * <pre>
 *  22              30            31
 * +---------------+-------------+---------------------+
 * | challenge (8) | closing (1) | end-to-end tag (16) |
 * +---------------+-------------+---------------------+
 * </pre>
 *
 * @param challenge the sink's latest, or 0 before one is known. Echoing it proves that the source
 *     is live and no recording
 * @param closing the source is leaving, finished or not
 */
public record Probe(long challenge, boolean closing) {
  private static final int BODY_BYTES = 9 + EndpointKey.TAG_BYTES;

  /** Reads a well-formed probe; {@link EndpointKey#vouchesFor} says whether to believe it. */
  public static Probe read(Packet packet) {
    ByteBuffer body = packet.body();
    return new Probe(body.getLong(), body.get() != 0);
  }

  public void write(Packet packet, long transfer, EndpointKey key) {
    packet.begin(PacketType.SOURCE_PROBE, transfer, BODY_BYTES);
    packet.body().putLong(challenge).put((byte) (closing ? 1 : 0));
    key.vouchFor(packet);
  }

  static boolean isWellFormed(Packet packet) {
    return packet.bodyBytes() == BODY_BYTES;
  }
}
