package batsnet.internal.wire;

import java.nio.ByteBuffer;

/**
 * What the source tells the sinks, under a tag that only the ends can make.
 *
 * <pre>
 *  22          30         31
 * +-----------+----------+---------------------+
 * | value (8) | kind (1) | end-to-end tag (16) |
 * +-----------+----------+---------------------+
 * </pre>
 *
 * @param value the challenge of the sink that is meant, or 0 for none; in an offer, the content's
 *     identifier
 */
public record Probe(Kind kind, long value) {
  /** The ordinal is the code on the wire. Release 0.1.0 takes all but the first for a farewell. */
  public enum Kind {
    /** Draws a receipt from every sink, and proves to the one meant that this is no recording. */
    ECHO,
    /** The source is done with the sink for good: it need keep nothing for a later transfer. */
    FAREWELL,
    /** Names the content, and draws a {@link Greeting} from every sink. */
    OFFER,
    /** The source leaves the sink out of the rest of this transfer, and may resume later. */
    PAUSE
  }

  /** The identifier of content that cannot be resumed, such as a pipe's. */
  public static final long ANONYMOUS = 0;

  /** The high half of the identifier of every {@link Question}. */
  private static final long QUESTION_MARK = 0x61736B3FL;

  private static final Kind[] KINDS = Kind.values();
  private static final int BODY_BYTES = 9 + EndpointKey.TAG_BYTES;

  /**
   * Reads a well-formed probe; {@link EndpointKey#vouchesFor} says whether to believe it. A kind of
   * a later release is read as a pause.
   */
  public static Probe read(Packet packet) {
    ByteBuffer body = packet.body();
    long value = body.getLong();
    return new Probe(KINDS[Math.min(Byte.toUnsignedInt(body.get()), Kind.PAUSE.ordinal())], value);
  }

  /** The identifier under which a source asks about trees of this {@linkplain TreeTerms origin}. */
  public static long questionId(long origin) {
    return (QUESTION_MARK << Integer.SIZE) | Integer.toUnsignedLong((int) origin);
  }

  public static boolean isQuestion(long contentId) {
    return contentId >>> Integer.SIZE == QUESTION_MARK;
  }

  public void write(Packet packet, long transfer, EndpointKey key) {
    packet.begin(PacketType.SOURCE_PROBE, transfer, BODY_BYTES);
    packet.body().putLong(value).put((byte) kind.ordinal());
    key.vouchFor(packet);
  }

  static boolean isWellFormed(Packet packet) {
    return packet.bodyBytes() == BODY_BYTES;
  }
}
