package batsnet.internal.crypto;

import static java.util.Objects.checkFromIndexSize;

import batsnet.internal.jni.NativeLibrary;
import java.util.Optional;

/** The host's libcrypto, by way of {@code openssl.c}. The bounds are checked here, not there. */
final class OpenSsl implements ChaChaPoly {
  // These are the status codes that the native methods return.
  private static final int DONE = 0;
  private static final int WRONG_TAG = 1;

  private static final boolean FOUND =
      !NativeLibrary.isDeclined() && NativeLibrary.whyMissing().isEmpty() && load();

  private OpenSsl() {}

  /** Empty on a host without OpenSSL 3, or one where native code is missing or unwanted. */
  static Optional<ChaChaPoly> find() {
    return FOUND ? Optional.of(new OpenSsl()) : Optional.empty();
  }

  @Override
  public String name() {
    return "openssl";
  }

  @Override
  public void tag(byte[] key, byte[] nonce, byte[] message, int length, byte[] out, int outOffset) {
    check(key, nonce);
    checkFromIndexSize(0, length, message.length);
    checkFromIndexSize(outOffset, TAG_BYTES, out.length);
    require(poly1305(key, nonce, message, length, out, outOffset));
  }

  @Override
  public void seal(byte[] key, byte[] nonce, byte[] bytes, int offset, int length) {
    check(key, nonce, bytes, offset, length);
    require(crypt(true, key, nonce, bytes, offset, length));
  }

  @Override
  public boolean open(byte[] key, byte[] nonce, byte[] bytes, int offset, int length) {
    check(key, nonce, bytes, offset, length);
    int result = crypt(false, key, nonce, bytes, offset, length);
    if (result == WRONG_TAG) {
      return false;
    }
    require(result);
    return true;
  }

  private static void check(byte[] key, byte[] nonce, byte[] bytes, int offset, int length) {
    check(key, nonce);
    checkFromIndexSize(offset, length, bytes.length - TAG_BYTES);
  }

  private static void check(byte[] key, byte[] nonce) {
    if (key.length != KEY_BYTES || nonce.length != NONCE_BYTES) {
      throw new IllegalArgumentException("a key has 32 bytes, and a nonce 12");
    }
  }

  private static void require(int result) {
    if (result != DONE) {
      throw new IllegalStateException("libcrypto failed, perhaps for want of memory");
    }
  }

  private static native boolean load();

  private static native int poly1305(
      byte[] key, byte[] nonce, byte[] message, int length, byte[] out, int outOffset);

  private static native int crypt(
      boolean encrypt, byte[] key, byte[] nonce, byte[] bytes, int offset, int length);
}
