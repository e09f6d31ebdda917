package batsnet.internal.crypto;

import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.ChaCha7539Engine;
import org.bouncycastle.crypto.macs.Poly1305;
import org.bouncycastle.crypto.modes.ChaCha20Poly1305;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;

/** In Java, for any host. */
final class BouncyCastle implements ChaChaPoly {
  private static final ThreadLocal<Tagger> TAGGERS = ThreadLocal.withInitial(Tagger::new);

  @Override
  public String name() {
    return "java";
  }

  @Override
  public void tag(byte[] key, byte[] nonce, byte[] message, int length, byte[] out, int outOffset) {
    Poly1305 mac = TAGGERS.get().start(key, nonce);
    mac.update(message, 0, length);
    mac.doFinal(out, outOffset);
  }

  @Override
  public void seal(byte[] key, byte[] nonce, byte[] bytes, int offset, int length) {
    crypt(true, key, nonce, bytes, offset, length);
  }

  @Override
  public boolean open(byte[] key, byte[] nonce, byte[] bytes, int offset, int length) {
    return crypt(false, key, nonce, bytes, offset, length + TAG_BYTES);
  }

  private static boolean crypt(
      boolean encrypt, byte[] key, byte[] nonce, byte[] bytes, int offset, int length) {
    ChaCha20Poly1305 cipher = new ChaCha20Poly1305();
    cipher.init(encrypt, new AEADParameters(new KeyParameter(key), 8 * TAG_BYTES, nonce));
    try {
      cipher.doFinal(bytes, offset + cipher.processBytes(bytes, offset, length, bytes, offset));
      return true;
    } catch (InvalidCipherTextException wrongTag) {
      return false;
    }
  }

  /** One thread's state, which lets it tag packets without making garbage. */
  private static final class Tagger {
    private static final byte[] ZEROS = new byte[KEY_BYTES];

    private final ChaCha7539Engine cipher = new ChaCha7539Engine();
    private final Poly1305 mac = new Poly1305();

    // These expose their arrays, which are filled in place.
    private final KeyParameter key = new KeyParameter(ZEROS);
    private final ParametersWithIV keyAndNonce = new ParametersWithIV(key, new byte[NONCE_BYTES]);
    private final KeyParameter oneTimeKey = new KeyParameter(ZEROS);

    Poly1305 start(byte[] keyBytes, byte[] nonce) {
      System.arraycopy(keyBytes, 0, key.getKey(), 0, KEY_BYTES);
      System.arraycopy(nonce, 0, keyAndNonce.getIV(), 0, NONCE_BYTES);
      cipher.init(true, keyAndNonce);
      cipher.processBytes(ZEROS, 0, KEY_BYTES, oneTimeKey.getKey(), 0);
      mac.init(oneTimeKey);
      return mac;
    }
  }
}
