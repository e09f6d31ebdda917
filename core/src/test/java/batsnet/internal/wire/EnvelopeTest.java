package batsnet.internal.wire;

import static batsnet.internal.wire.Samples.KEY;
import static batsnet.internal.wire.Samples.TRANSFER;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnvelopeTest {
  private static final int NUMBER = 5;

  @ParameterizedTest
  @CsvSource({
    "0, '', 0, true",
    "42, '', 0, false",
    "43, '', 63, true",
    "100, 雨 café.txt, 0, true",
    "5000000, a, 1279, false"
  })
  void opensWhatWasSealed(int contentBytes, String name, int padding, boolean last) {
    var envelope = new Envelope(contentBytes, named(name), last);
    int blockBytes = contentBytes + Envelope.overheadBytes(named(name)) + padding;
    byte[] plain = Samples.counting(blockBytes + 9);
    byte[] block = plain.clone();

    envelope.seal(KEY, TRANSFER, NUMBER, block, blockBytes);

    assertThat(Envelope.open(KEY, TRANSFER, NUMBER, block, blockBytes)).contains(envelope);
    assertThat(Arrays.mismatch(block, 0, contentBytes, plain, 0, contentBytes)).isNegative();
    assertThat(block).endsWith(Arrays.copyOfRange(plain, blockBytes, plain.length));
  }

  @Test
  void isTheDocumentedLayoutUnderTheJdksCipher() throws GeneralSecurityException {
    var plain = ByteBuffer.allocate(300 - 16).put(Samples.counting(200));
    plain.put("a.txt".getBytes(US_ASCII)).position(300 - 22).putInt(200).putShort((short) 0x0501);

    assertThat(sealed()).isEqualTo(sealedByTheJdk(plain.array()));
  }

  @Test
  void opensOnlyWithItsKeyTransferNumberAndLength() {
    EndpointKey fromRelay = EndpointKey.of(KEY.relaySecret());

    assertThat(open(sealed())).isPresent();
    assertThat(Envelope.open(EndpointKey.insecure(), TRANSFER, NUMBER, sealed(), 300)).isEmpty();
    assertThat(Envelope.open(fromRelay, TRANSFER, NUMBER, sealed(), 300)).isEmpty();
    assertThat(Envelope.open(KEY, TRANSFER + 1, NUMBER, sealed(), 300)).isEmpty();
    assertThat(Envelope.open(KEY, TRANSFER, NUMBER + 1, sealed(), 300)).isEmpty();
    assertThat(Envelope.open(KEY, TRANSFER, NUMBER, sealed(), 299)).isEmpty();
  }

  @Test
  void anyFlippedBitFails() {
    for (int bit = 0; bit < 8 * 300; bit++) {
      byte[] block = sealed();
      block[bit / 8] ^= (byte) (1 << bit % 8);

      assertThat(open(block)).as("bit %d", bit).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "279, 0, true",
    "280, 0, false",
    "279, 1, false",
    "-1, 0, false",
    "24, 255, true",
    "25, 255, false",
    "278, 0, false"
  })
  void lengthsThatDoNotFitAreRefusedEvenUnderTheRightKey(int content, int name, boolean opens)
      throws GeneralSecurityException {
    byte[] plain = new byte[279 + 6];
    Arrays.fill(plain, (byte) 0xFF);
    ByteBuffer.wrap(plain).position(279).putInt(content).put((byte) name);

    assertThat(open(sealedByTheJdk(plain)).isPresent()).isEqualTo(opens);
  }

  @Test
  void theLimitOnANameCountsBytes() {
    assertThat(named("雨".repeat(85)).name()).hasSize(85);
    assertThatIllegalArgumentException().isThrownBy(() -> named("雨".repeat(86)));
  }

  @Test
  void aManifestFollowsTheNameWhereTheFirstReleaseHasZeros() throws GeneralSecurityException {
    var skipped = new Prefix(9, "ab".repeat(32));
    var manifest =
        new Manifest(
            "r\uDCE9", true, 258, new Attributes(04750, Instant.ofEpochSecond(-1)), skipped);
    byte[] block = new byte[300];
    new Envelope(0, manifest, false).seal(KEY, TRANSFER, NUMBER, block, block.length);

    String fields = "01080000000000000102 0200 030a01e8ffffffffc4653600 04280000000000000009";
    var plain = ByteBuffer.allocate(300 - 16);
    plain.put(HexFormat.of().parseHex("72e9" + fields.replace(" ", "") + skipped.sha256()));
    plain.putShort(300 - 18, (short) 0x0200);
    assertThat(block).isEqualTo(sealedByTheJdk(plain.array()));
    assertThat(open(block)).contains(new Envelope(0, manifest, false));
  }

  @Test
  void aFieldOfALaterReleaseIsSkipped() {
    var fields = ByteBuffer.wrap(HexFormat.of().parseHex("7f020101" + "01080000000000000007"));
    assertThat(Manifest.read("a", fields)).contains(Manifest.of("a", 7));
  }

  private static Manifest named(String name) {
    return Manifest.of(name, Manifest.UNKNOWN_SIZE);
  }

  private static byte[] sealed() {
    byte[] block = Samples.counting(300);
    new Envelope(200, named("a.txt"), true).seal(KEY, TRANSFER, NUMBER, block, block.length);
    return block;
  }

  private static Optional<Envelope> open(byte[] block) {
    return Envelope.open(KEY, TRANSFER, NUMBER, block, block.length);
  }

  private static byte[] sealedByTheJdk(byte[] plain) throws GeneralSecurityException {
    // HKDF with no salt, for one block of output.
    byte[] key = hmac(hmac(new byte[32], Samples.SECRET), "batsnet 1 content\1".getBytes(US_ASCII));
    byte[] nonce = ByteBuffer.allocate(12).putLong(TRANSFER).putInt(NUMBER).array();
    Cipher cipher = Cipher.getInstance("ChaCha20-Poly1305");
    cipher.init(
        Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "ChaCha20"), new IvParameterSpec(nonce));
    return cipher.doFinal(plain);
  }

  private static byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    return mac.doFinal(message);
  }
}
