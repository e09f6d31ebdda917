package batsnet.internal.wire;

import static batsnet.internal.wire.Samples.KEY;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.text.KeyFile;
import batsnet.internal.text.KeyFile.Kind;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.crypto.Cipher;
import javax.crypto.spec.ChaCha20ParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AuthenticatorTest {
  private final Authenticator authenticator = new Authenticator(KEY.hopKey());

  @Test
  void agreesWithTheJdksChaCha20AndAPlainPoly1305() throws GeneralSecurityException {
    var random = new SplittableRandom(1);
    for (int length = 38; length <= Limits.MAX_MTU; length += 1 + length / 80) {
      byte[] datagram = new byte[length];
      random.nextBytes(datagram);
      Packet packet = Samples.received(datagram, 0);
      Cipher cipher = Cipher.getInstance("ChaCha20");
      cipher.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(KEY.relaySecret(), "ChaCha20"),
          new ChaCha20ParameterSpec(Arrays.copyOfRange(datagram, 2, 14), 0));

      authenticator.sign(packet);

      assertThat(littleEndian(packet.bytes(), length - 16, length))
          .as("the tag of %d bytes", length)
          .isEqualTo(poly1305(cipher.doFinal(new byte[32]), Arrays.copyOf(datagram, length - 16)));
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*_MAP")
  void anyFlippedBitOrOtherLengthFails(PacketType type) {
    Packet packet = Samples.packet(type);
    int length = packet.length();

    assertThat(flipsThatPass(packet, 0, length, authenticator::verify)).isEmpty();
    for (int other = Packet.BODY + Packet.TAG_BYTES; other < 2 * length; other++) {
      packet.setLength(other);
      assertThat(authenticator.verify(packet)).isEqualTo(other == length);
    }
  }

  @Test
  void bothKeyFilesGiveTheHopKeyAndNoOtherDoes() {
    Packet packet = Samples.packet(PacketType.SOURCE_DATA);
    Predicate<HopKey> verifies = key -> new Authenticator(key).verify(packet);

    assertThat(verifies)
        .accepts(
            HopKey.of(new KeyFile(Kind.ENDPOINT, Samples.SECRET)),
            HopKey.of(new KeyFile(Kind.RELAY, KEY.relaySecret())))
        .rejects(
            HopKey.of(new KeyFile(Kind.RELAY, Samples.SECRET)), EndpointKey.insecure().hopKey());
  }

  @ParameterizedTest
  @EnumSource(names = {"RELAY_PROBE", "RELAY_RECEIPT"})
  void aRelayCanNeitherAlterNorForgeWhatTheEndsSay(PacketType type) {
    Packet packet = Samples.packet(type);
    int bodyEnd = packet.length() - Packet.TAG_BYTES;
    assertThat(KEY.vouchesFor(packet)).isTrue();

    assertThat(flipsThatPass(packet, Packet.TRANSFER, bodyEnd, KEY::vouchesFor)).isEmpty();
    EndpointKey.of(KEY.relaySecret()).vouchFor(packet);
    assertThat(KEY.vouchesFor(packet)).isFalse();
  }

  @Test
  void aReceiptsTagDoesNotServeForAProbe() {
    Packet packet = Samples.packet(PacketType.SINK_RECEIPT);

    packet.wrap(PacketType.RELAY_PROBE, packet.transfer(), packet.copyBody());

    assertThat(KEY.vouchesFor(packet)).isFalse();
  }

  private static int[] flipsThatPass(Packet packet, int from, int to, Predicate<Packet> check) {
    return IntStream.range(8 * from, 8 * to)
        .filter(
            bit -> {
              Packet damaged = Samples.received(Samples.datagram(packet), 0);
              damaged.bytes()[bit / 8] ^= (byte) (1 << bit % 8);
              return check.test(damaged);
            })
        .toArray();
  }

  /** RFC 8439, section 2.5: the message as a polynomial, evaluated at r modulo 2^130 - 5. */
  private static BigInteger poly1305(byte[] key, byte[] message) {
    BigInteger prime = BigInteger.TWO.pow(130).subtract(BigInteger.valueOf(5));
    BigInteger r =
        littleEndian(key, 0, 16).and(new BigInteger("0ffffffc0ffffffc0ffffffc0fffffff", 16));
    BigInteger sum = BigInteger.ZERO;
    for (int from = 0; from < message.length; from += 16) {
      int to = Math.min(from + 16, message.length);
      sum = sum.add(littleEndian(message, from, to).setBit(8 * (to - from))).multiply(r).mod(prime);
    }
    return sum.add(littleEndian(key, 16, 32)).mod(BigInteger.TWO.pow(128));
  }

  private static BigInteger littleEndian(byte[] bytes, int from, int to) {
    BigInteger number = BigInteger.ZERO;
    for (int i = to - 1; i >= from; i--) {
      number = number.shiftLeft(8).add(BigInteger.valueOf(bytes[i] & 0xFF));
    }
    return number;
  }
}
