package batsnet.internal.wire;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * The start of some content, which a resumed transfer leaves out.
 *
 * @param sha256 the hash of those bytes, in hex
 */
public record Prefix(long bytes, String sha256) {
  /** What a transfer from the very start leaves out. */
  public static final Prefix NONE = new Prefix(0, "");

  static final int HASH_BYTES = 32;

  /** Takes content in order, and gives the prefix so far. */
  public static final class Hasher {
    private final MessageDigest digest;
    private long bytes;

    public Hasher() {
      try {
        digest = MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new AssertionError("every JVM has SHA-256", e);
      }
    }

    public void add(byte[] content, int offset, int length) {
      digest.update(content, offset, length);
      bytes += length;
    }

    public long bytes() {
      return bytes;
    }

    public Prefix prefix() {
      return bytes == 0 ? NONE : new Prefix(bytes, HexFormat.of().formatHex(hash()));
    }

    public Digest digest() {
      return Digest.read(ByteBuffer.wrap(hash()));
    }

    private byte[] hash() {
      try {
        return ((MessageDigest) digest.clone()).digest();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError("the JDK's digests can be cloned", e);
      }
    }
  }
}
