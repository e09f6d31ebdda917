package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.Set;

/**
 * A sink's answer to an {@linkplain Probe.Kind#OFFER offer}: who it is, and how much of that
 * content it has. It ends a {@link Receipt}, in place of the shares.
 *
 * <pre>
 * +----------+----------+-----------+------+
 * | sink (8) | held (8) | whole (1) | name |
 * +----------+----------+-----------+------+
 * </pre>
 *
 * @param sink the same in all of a sink's transfers, and after a restart
 * @param heldBytes how much it has kept of an earlier transfer of that content
 * @param whole those bytes are stored under their name, and only the confirmation was lost
 * @param name what the source should call it; cut to fit, and to printable ASCII
 * @param traits these travel in the receipt's flags
 */
public record Greeting(long sink, long heldBytes, boolean whole, String name, Set<Trait> traits) {
  /** What a sink of release 0.3.0 or later may say of itself. */
  public enum Trait {
    /** It takes compressed blocks, questions, and all {@link TreeTerms}. */
    CURRENT(8),
    /** It has unfinished trees, and so may have files of a folder that has changed since. */
    HAS_LEFTOVERS(16),
    /** It takes one transfer, and must be told when a sync is complete. */
    ONCE(32);

    final int flag;

    Trait(int flag) {
      this.flag = flag;
    }
  }

  static final int FIXED_BYTES = 17;

  public Greeting {
    heldBytes = Math.max(0, heldBytes);
    name = NodeName.fit(name);
  }

  /** The greeting of a sink of release 0.2.0. */
  public Greeting(long sink, long heldBytes, boolean whole, String name) {
    this(sink, heldBytes, whole, name, Set.of());
  }

  static Greeting read(ByteBuffer in, int length, int flags) {
    long sink = in.getLong();
    long heldBytes = in.getLong();
    boolean whole = in.get() != 0;
    byte[] name = new byte[length - FIXED_BYTES];
    in.get(name);
    Set<Trait> traits = EnumSet.allOf(Trait.class);
    traits.removeIf(trait -> (flags & trait.flag) == 0);
    return new Greeting(sink, heldBytes, whole, new String(name, US_ASCII), traits);
  }

  int flags() {
    return traits.stream().mapToInt(trait -> trait.flag).sum();
  }

  int length() {
    return FIXED_BYTES + name.length();
  }

  void write(ByteBuffer out) {
    out.putLong(sink).putLong(heldBytes).put((byte) (whole ? 1 : 0)).put(name.getBytes(US_ASCII));
  }
}
