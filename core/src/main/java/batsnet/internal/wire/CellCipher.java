package batsnet.internal.wire;

import batsnet.internal.crypto.ChaChaPoly;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts the cells of one lane of a tunnel, end to end, with ChaCha20-Poly1305. A cell is what a
 * batch codes over: {@link Frame}s that can be read without any other cell. Each lane has a key of
 * its own, and the nonce is the cell's serial number in its lane.
 *
 * <pre>
 * +------------+------------+--------+----------+
 * | length (2) | serial (6) | frames | tag (16) |
 * +------------+------------+--------+----------+
 * </pre>
 *
 * <p>The length is that of the whole cell, since coding pads cells with zeros.
 */
public final class CellCipher {
  private static final int FRAMES = 8;
  private static final int TAG_BYTES = ChaChaPoly.TAG_BYTES;
  private static final int SERIAL_BITS = 48;

  public static final int OVERHEAD_BYTES = FRAMES + TAG_BYTES;

  private final ChaChaPoly cipher = ChaChaPoly.best();
  private final byte[] key;

  /** {@code sink} names the lane, as in {@link TunnelData#sink}. */
  public CellCipher(EndpointKey key, long tunnel, long sink) {
    this.key = key.laneKey(tunnel, sink);
  }

  /** The part of an empty cell that frames may fill. */
  public static ByteBuffer frames(byte[] cell) {
    return ByteBuffer.wrap(cell, FRAMES, cell.length - OVERHEAD_BYTES);
  }

  private static int length(byte[] cell) {
    return ByteBuffer.wrap(cell).getChar();
  }

  public static long serial(byte[] cell) {
    return ByteBuffer.wrap(cell).getLong() & ((1L << SERIAL_BITS) - 1);
  }

  /** Encrypts in place what was written to {@link #frames}, and returns the cell's length. */
  public int seal(long serial, byte[] cell, ByteBuffer frames) {
    int length = frames.position() + TAG_BYTES;
    ByteBuffer.wrap(cell).putLong((long) length << SERIAL_BITS | serial);
    cipher.seal(key, nonce(cell), cell, FRAMES, length - OVERHEAD_BYTES);
    return length;
  }

  /** Decrypts in place and returns the frames; null if the lane's sender did not seal this. */
  public @Nullable ByteBuffer open(byte[] cell) {
    int frameBytes = length(cell) - OVERHEAD_BYTES;
    boolean authentic =
        frameBytes >= 0
            && length(cell) <= cell.length
            && cipher.open(key, nonce(cell), cell, FRAMES, frameBytes);
    return authentic ? ByteBuffer.wrap(cell, FRAMES, frameBytes) : null;
  }

  private static byte[] nonce(byte[] cell) {
    return ByteBuffer.allocate(ChaChaPoly.NONCE_BYTES).putInt(0).putLong(serial(cell)).array();
  }
}
