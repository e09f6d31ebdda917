package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;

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
 */
public record Greeting(long sink, long heldBytes, boolean whole, String name) {
  static final int FIXED_BYTES = 17;

  public Greeting {
    heldBytes = Math.max(0, heldBytes);
    name = NodeName.fit(name);
  }

  static Greeting read(ByteBuffer in, int length) {
    long sink = in.getLong();
    long heldBytes = in.getLong();
    boolean whole = in.get() != 0;
    byte[] name = new byte[length - FIXED_BYTES];
    in.get(name);
    return new Greeting(sink, heldBytes, whole, new String(name, US_ASCII));
  }

  int length() {
    return FIXED_BYTES + name.length();
  }

  void write(ByteBuffer out) {
    out.putLong(sink).putLong(heldBytes).put((byte) (whole ? 1 : 0)).put(name.getBytes(US_ASCII));
  }
}
