package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import batsnet.core.BadInputException;
import batsnet.internal.text.KeyFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.random.RandomGenerator;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.util.Arrays;

/**
 * The secret of source and sink, and the keys that HKDF-SHA256 derives from it. A relay gets the
 * hop key alone, from which the others cannot be found. Thread-safe.
 */
public final class EndpointKey {
  static final int TAG_BYTES = 16;
  private static final int KEY_BYTES = 32;

  final byte[] content;
  private final byte[] hop;
  private final byte[] tunnels;
  private final KeyParameter probes;
  private final KeyParameter receipts;
  private final KeyParameter offers;

  private EndpointKey(byte[] secret) {
    hop = derive(secret, "hop");
    content = derive(secret, "content");
    tunnels = derive(secret, "tunnel");
    probes = new KeyParameter(derive(secret, "probe"));
    receipts = new KeyParameter(derive(secret, "receipt"));
    offers = new KeyParameter(derive(secret, "offer"));
  }

  public static EndpointKey of(byte[] secret) {
    return new EndpointKey(secret);
  }

  /** Reads an {@code endpoint.key}, and refuses a relay's. */
  public static EndpointKey read(Path file) {
    KeyFile key = KeyFile.read(file);
    if (key.kind() != KeyFile.Kind.ENDPOINT) {
      throw new BadInputException(file + " is a relay's key; source and sink need endpoint.key");
    }
    return of(key.secret());
  }

  /** A key for one run of the testbed or the simulator. */
  public static EndpointKey throwaway(RandomGenerator random) {
    byte[] secret = new byte[KEY_BYTES];
    random.nextBytes(secret);
    return of(secret);
  }

  /** The key that everyone knows: it still catches damage, but keeps nobody out. */
  public static EndpointKey insecure() {
    return of(new byte[KEY_BYTES]);
  }

  /** What the relay's key file holds. */
  public byte[] relaySecret() {
    return hop.clone();
  }

  public HopKey hopKey() {
    return new HopKey(hop);
  }

  /** Whether a well-formed probe or receipt comes from a holder of this key. */
  public boolean vouchesFor(Packet packet) {
    return Arrays.constantTimeAreEqual(TAG_BYTES, tag(packet), 0, packet.bytes(), tagAt(packet));
  }

  /** What an offer calls content with this fingerprint. An empty one is {@link Probe#ANONYMOUS}. */
  public long contentId(byte[] fingerprint) {
    if (fingerprint.length == 0) {
      return Probe.ANONYMOUS;
    }
    HMac mac = new HMac(new SHA256Digest());
    mac.init(offers);
    mac.update(fingerprint, 0, fingerprint.length);
    byte[] tag = new byte[mac.getMacSize()];
    mac.doFinal(tag, 0);
    return ByteBuffer.wrap(tag).getLong();
  }

  /** The key for the cells of one lane of one tunnel. */
  byte[] laneKey(long tunnel, long sink) {
    return derive(tunnels, "lane %016x %016x".formatted(tunnel, sink));
  }

  void vouchFor(Packet packet) {
    System.arraycopy(tag(packet), 0, packet.bytes(), tagAt(packet), TAG_BYTES);
  }

  /** HMAC-SHA256 of the transfer and the body, which a relay passes on unchanged. */
  private byte[] tag(Packet packet) {
    HMac mac = new HMac(new SHA256Digest());
    mac.init(packet.type().towardSink() ? probes : receipts);
    mac.update(packet.bytes(), Packet.TRANSFER, tagAt(packet) - Packet.TRANSFER);
    byte[] tag = new byte[mac.getMacSize()];
    mac.doFinal(tag, 0);
    return tag;
  }

  private static int tagAt(Packet packet) {
    return Packet.BODY + packet.bodyBytes() - TAG_BYTES;
  }

  private static byte[] derive(byte[] secret, String purpose) {
    HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
    hkdf.init(new HKDFParameters(secret, null, ("batsnet 1 " + purpose).getBytes(US_ASCII)));
    byte[] key = new byte[KEY_BYTES];
    hkdf.generateBytes(key, 0, KEY_BYTES);
    return key;
  }
}
