package batsnet.internal.wire;

import batsnet.internal.crypto.ChaChaPoly;
import org.bouncycastle.util.Arrays;

/**
 * Makes and checks the hop-by-hop tag: Poly1305 over the whole packet, under a one-time key that
 * ChaCha20 draws from the packet's nonce (RFC 8439, sections 2.5 and 2.6). For one thread.
 */
public final class Authenticator {
  private final ChaChaPoly library = ChaChaPoly.best();
  private final byte[] key;
  private final byte[] nonce = new byte[ChaChaPoly.NONCE_BYTES];
  private final byte[] expected = new byte[Packet.TAG_BYTES];

  public Authenticator(HopKey key) {
    this.key = key.key;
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
    System.arraycopy(packet.bytes(), Packet.SENDER, nonce, 0, nonce.length);
    library.tag(key, nonce, packet.bytes(), packet.length() - Packet.TAG_BYTES, out, offset);
  }
}
