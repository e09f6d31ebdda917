package batsnet.internal.wire;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the packets that one node sends in one direction. Sender and sequence number form one
 * 96-bit counter, which is the nonce. At least its low 70 bits start at random, so a repeat across
 * senders or restarts is improbable, with no help from a clock or a disk. When the sequence number
 * wraps, receivers see a new sender.
 *
 * <pre>
 * +---------------+--------------+---+---------------------------------+
 * | 0xBA75 (16 b) | hop (4 bits) | 0 | random (43 bits)                |     sender, by hand
 * +---------------+--------------+---+-------------+---+---------------+
 * | 0xBA75 (16 b) | hop (4 bits) | 1 | route (4 b) | 0 | random (38 b) |     on a route
 * +---------------+--------------+---+-------------+---+---------------+
 * </pre>
 *
 * <p>In release 0.1.0 the whole sender is random. So the constant tells every receiver, with every
 * packet, that this node understands {@link HopReport}s, and costs an older receiver nothing.
 */
public final class Numbering {
  private static final long MARK = 0xBA75;
  private static final int MARK_SHIFT = 48;
  private static final int HOP_SHIFT = 44;

  private static final long ROUTED = 1L << 43;
  private static final int ROUTE_SHIFT = 39;

  private final RandomGenerator random;
  private @Nullable Place place;
  private long sender;
  private int sequence;

  /** Starts at a wholly random number that declares no hop, as release 0.1.0 does. */
  public Numbering(RandomGenerator random) {
    this.random = random;
    sender = random.nextLong();
    sequence = random.nextInt();
  }

  /** The hop that a sender declares, or -1 if it declares none. */
  static int declaredHop(long sender) {
    return sender >>> MARK_SHIFT == MARK ? (int) (sender >>> HOP_SHIFT) & 0xF : -1;
  }

  /** The low bits of the route that a sender declares beside its hop. */
  static int declaredRoute(long sender) {
    return (sender & ROUTED) == 0
        ? Place.BY_HAND
        : (int) (sender >>> ROUTE_SHIFT) & (Place.ROUTE_NUMBERS - 1);
  }

  /**
   * Has all later packets say which place they come from, and tells whether the sender has moved
   * there from another. It then draws a new number, so that receivers count its packets afresh.
   */
  public boolean declare(Place next) {
    if (next.equals(place)) {
      return false;
    }
    boolean moved = place != null;
    long bits = moved ? random.nextLong() : sender;
    // The highest bit that could be random starts at 0, so that counting never carries into the
    // place.
    long low =
        next.isRouted()
            ? ROUTED
                | (long) (next.route() % Place.ROUTE_NUMBERS) << ROUTE_SHIFT
                | (bits & ((1L << (ROUTE_SHIFT - 1)) - 1))
            : bits & (ROUTED - 1);
    sender = MARK << MARK_SHIFT | (long) next.hop() << HOP_SHIFT | low;
    place = next;
    return moved;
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
