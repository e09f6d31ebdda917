package batsnet.internal.wire;

import org.bouncycastle.crypto.engines.ChaCha7539Engine;
import org.bouncycastle.crypto.macs.Poly1305;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.util.Arrays;

/**
 * Makes and checks the hop-by-hop tag: Poly1305 over the whole packet, under a one-time key that
 * ChaCha20 draws from the packet's nonce (RFC 8439, sections 2.5 and 2.6). For one thread.
 */
public final class Authenticator {
  private static final int NONCE_BYTES = 12;
  private static final byte[] ZEROS = new byte[32];

  private final ChaCha7539Engine cipher = new ChaCha7539Engine();
  private final Poly1305 mac = new Poly1305();
  private final byte[] expected = new byte[Packet.TAG_BYTES];

  // Both expose their arrays, which are filled in place for each packet.
  private final ParametersWithIV nonce = new ParametersWithIV(null, new byte[NONCE_BYTES]);
  private final KeyParameter oneTimeKey = new KeyParameter(ZEROS);

  public Authenticator(HopKey key) {
    cipher.init(true, new ParametersWithIV(key.key, new byte[NONCE_BYTES]));
  }

  /** Writes the tag of a packet that has been numbered. */
  public void sign(Packet packet) {
    tag(packet, packet.bytes(), packet.length() - Packet.TAG_BYTES);
  }

  /** Checks the tag of a {@linkplain Packet#isFramed framed} packet, in constant time. */
  public boolean verify(Packet packet) {
    tag(packet, expected, 0);
    int offset = packet.length() - Packet.TAG_BYTES;
    return Arrays.constantTimeAreEqual(Packet.TAG_BYTES, expected, 0, packet.bytes(), offset);
  }

  private void tag(Packet packet, byte[] out, int offset) {
    System.arraycopy(packet.bytes(), Packet.SENDER, nonce.getIV(), 0, NONCE_BYTES);
    cipher.init(true, nonce);
    cipher.processBytes(ZEROS, 0, ZEROS.length, oneTimeKey.getKey(), 0);
    mac.init(oneTimeKey);
    mac.update(packet.bytes(), 0, packet.length() - Packet.TAG_BYTES);
    mac.doFinal(out, offset);
  }
}
