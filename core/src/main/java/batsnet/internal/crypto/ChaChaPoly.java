package batsnet.internal.crypto;

/**
 * The two constructions of RFC 8439 that batsnet uses. Thread-safe. A key must never meet the same
 * nonce twice.
 */
public interface ChaChaPoly {
  int KEY_BYTES = 32;
  int NONCE_BYTES = 12;
  int TAG_BYTES = 16;

  /** The fastest that this host has. */
  static ChaChaPoly best() {
    return OpenSsl.find().orElseGet(BouncyCastle::new);
  }

  /** Returns "openssl" or "java". */
  String name();

  /**
   * Writes the Poly1305 tag of the first {@code length} bytes of a message, under the one-time key
   * that ChaCha20 draws from the nonce (sections 2.5 and 2.6).
   */
  void tag(byte[] key, byte[] nonce, byte[] message, int length, byte[] out, int outOffset);

  /** Encrypts {@code length} bytes in place, and writes the tag after them (section 2.8). */
  void seal(byte[] key, byte[] nonce, byte[] bytes, int offset, int length);

  /**
   * Decrypts {@code length} bytes in place, and checks the tag after them. If that fails, it
   * returns false and the bytes mean nothing.
   */
  boolean open(byte[] key, byte[] nonce, byte[] bytes, int offset, int length);
}
