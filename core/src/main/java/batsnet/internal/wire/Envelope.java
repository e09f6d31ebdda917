package batsnet.internal.wire;

import batsnet.internal.crypto.ChaChaPoly;
import batsnet.internal.text.Utf8Paths;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * What a block holds before it is coded: a piece of the content, encrypted end to end with
 * ChaCha20-Poly1305. The nonce is the transfer and the block's number, and the last block says so,
 * so that blocks cannot be swapped, borrowed from another transfer, or cut off.
 *
 * <pre>
 * +---------+------+--------+-------+-------------+-----------------+----------+----------+
 * | content | name | fields | zeros | content (4) | name length (1) | flags (1)| tag (16) |
 * +---------+------+--------+-------+-------------+-----------------+----------+----------+
 * </pre>
 *
 * @param contentBytes how many bytes at the start of the block are content
 * @param manifest the name and the fields; {@link Manifest#NONE} in all blocks but the first
 * @param last whether the transfer ends with this block
 * @param compressed whether the content is {@link Deflated}
 */
public record Envelope(int contentBytes, Manifest manifest, boolean last, boolean compressed) {
  private static final int LAST = 1;
  private static final int COMPRESSED = 2;
  private static final int TRAILER_BYTES = 6;
  private static final int TAG_BYTES = ChaChaPoly.TAG_BYTES;

  /** The most that a block needs besides its content. */
  public static final int MAX_OVERHEAD_BYTES =
      Manifest.MAX_NAME_BYTES + Manifest.MAX_FIELD_BYTES + TRAILER_BYTES + TAG_BYTES;

  /** A block whose content is not compressed. */
  public Envelope(int contentBytes, Manifest manifest, boolean last) {
    this(contentBytes, manifest, last, false);
  }

  /** The bytes that a block needs besides its content. */
  public static int overheadBytes(Manifest manifest) {
    int nameBytes = Utf8Paths.bytes(manifest.name()).length;
    return nameBytes + manifest.fields().length + TRAILER_BYTES + TAG_BYTES;
  }

  /** Turns the content at the start of {@code block} into {@code blockBytes} of ciphertext. */
  public void seal(EndpointKey key, long transfer, int number, byte[] block, int blockBytes) {
    byte[] name = Utf8Paths.bytes(manifest.name());
    int trailer = blockBytes - TAG_BYTES - TRAILER_BYTES;
    ByteBuffer plain = ByteBuffer.wrap(block).position(contentBytes);
    plain.put(name).put(manifest.fields());
    Arrays.fill(block, plain.position(), trailer, (byte) 0);
    plain.position(trailer).putInt(contentBytes);
    plain.put((byte) name.length).put((byte) ((last ? LAST : 0) | (compressed ? COMPRESSED : 0)));
    ChaChaPoly.best().seal(key.content, nonce(transfer, number), block, 0, blockBytes - TAG_BYTES);
  }

  /** Decrypts in place; empty if this is not what the source sealed. */
  public static Optional<Envelope> open(
      EndpointKey key, long transfer, int number, byte[] block, int blockBytes) {
    byte[] nonce = nonce(transfer, number);
    if (!ChaChaPoly.best().open(key.content, nonce, block, 0, blockBytes - TAG_BYTES)) {
      return Optional.empty();
    }
    return parse(block, blockBytes - TAG_BYTES - TRAILER_BYTES);
  }

  private static Optional<Envelope> parse(byte[] block, int trailer) {
    ByteBuffer plain = ByteBuffer.wrap(block).position(trailer);
    int contentBytes = plain.getInt();
    int nameBytes = Byte.toUnsignedInt(plain.get());
    int flags = plain.get();
    if (contentBytes < 0 || contentBytes > trailer - nameBytes) {
      return Optional.empty();
    }
    String name = Utf8Paths.name(block, contentBytes, nameBytes);
    return Manifest.read(name, plain.position(contentBytes + nameBytes).limit(trailer))
        .map(
            manifest ->
                new Envelope(
                    contentBytes, manifest, (flags & LAST) != 0, (flags & COMPRESSED) != 0));
  }

  private static byte[] nonce(long transfer, int number) {
    return ByteBuffer.allocate(ChaChaPoly.NONCE_BYTES).putLong(transfer).putInt(number).array();
  }
}
