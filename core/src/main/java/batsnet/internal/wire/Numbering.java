package batsnet.internal.wire;

import java.util.random.RandomGenerator;

/**
 * Numbers the packets that one node sends in one direction. Sender and sequence number form one
 * 96-bit counter, which is the nonce. Its low 75 bits start at random, so a repeat across senders
 * or restarts is improbable, with no help from a clock or a disk. When the sequence number wraps,
 * receivers see a new sender.
 *
 * <pre>
 * +---------------+--------------+---+------------------+
 * | 0xBA75 (16 b) | hop (4 bits) | 0 | random (43 bits) |     sender
 * +---------------+--------------+---+------------------+
 * </pre>
 *
 * <p>In release 0.1.0 the whole sender is random. So the constant tells every receiver, with every
 * packet, that this node understands {@link HopReport}s, and costs an older receiver nothing.
 */
public final class Numbering {
  private static final long MARK = 0xBA75;
  private static final int MARK_SHIFT = 48;
  private static final int HOP_SHIFT = 44;

  private long sender;
  private int sequence;

  /** Starts at a wholly random number that declares no hop, as release 0.1.0 does. */
  public Numbering(RandomGenerator random) {
    sender = random.nextLong();
    sequence = random.nextInt();
  }

  /** The hop that a sender declares, or -1 if it declares none. */
  static int declaredHop(long sender) {
    return sender >>> MARK_SHIFT == MARK ? (int) (sender >>> HOP_SHIFT) & 0xF : -1;
  }

  /** Has all later packets say which {@link Hop} they come from. */
  public void declareHop(int hop) {
    // The highest random bit starts at 0, so that counting never carries into the hop.
    long random = sender & ((1L << (HOP_SHIFT - 1)) - 1);
    sender = MARK << MARK_SHIFT | (long) hop << HOP_SHIFT | random;
  }

  public long sender() {
    return sender;
  }

  /** The number that the next packet will get. */
  public int nextSequence() {
    return sequence;
  }

  public void stamp(Packet packet) {
    packet.buffer.putLong(Packet.SENDER, sender).putInt(Packet.SEQUENCE, sequence);
    if (++sequence == 0) {
      sender++;
    }
  }
}
