package batsnet.internal.crypto;

import static batsnet.internal.crypto.ChaChaPoly.TAG_BYTES;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ChaChaPolyTest {
  private static final byte[] KEY = noise(1, ChaChaPoly.KEY_BYTES);
  private static final byte[] NONCE = noise(2, ChaChaPoly.NONCE_BYTES);

  static Stream<ChaChaPoly> libraries() {
    return Stream.concat(Stream.of(new BouncyCastle()), OpenSsl.find().stream());
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void sealsAsTheJdkDoes(ChaChaPoly library) throws Exception {
    byte[] plain = "What the source has to say".getBytes(US_ASCII);
    Cipher jdk = Cipher.getInstance("ChaCha20-Poly1305");
    jdk.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(KEY, "ChaCha20"), new IvParameterSpec(NONCE));
    byte[] sealed = Arrays.copyOf(plain, plain.length + TAG_BYTES);

    library.seal(KEY, NONCE, sealed, 0, plain.length);

    assertThat(sealed).isEqualTo(jdk.doFinal(plain));
  }

  @ParameterizedTest
  @MethodSource("libraries")
  void refusesAChangeToAnyByteAndWorksOnAfterwards(ChaChaPoly library) {
    byte[] sealed = noise(3, 100 + TAG_BYTES);
    library.seal(KEY, NONCE, sealed, 0, 100);

    for (int i = 0; i < sealed.length; i++) {
      byte[] damaged = sealed.clone();
      damaged[i] ^= 1;
      assertThat(library.open(KEY, NONCE, damaged, 0, 100)).as("byte %d", i).isFalse();
      assertThat(library.open(KEY, NONCE, sealed.clone(), 0, 100)).isTrue();
    }
  }

  /** The long ones cross the pieces in which the C code works. */
  @Test
  void theLibrariesAgreeAtEveryLengthOnManyThreads() {
    ChaChaPoly openSsl = openSsl();
    IntStream.concat(IntStream.range(0, 1600), IntStream.of(65_535, 65_536, 65_537, 300_001))
        .parallel()
        .forEach(length -> assertAgree(openSsl, new BouncyCastle(), length));
  }

  @Test
  void nothingOutOfBoundsReachesTheCCode() {
    ChaChaPoly openSsl = openSsl();
    byte[] bytes = new byte[40];

    assertThatThrownBy(() -> openSsl.seal(KEY, NONCE, bytes, 1, 24))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> openSsl.open(KEY, NONCE, bytes, 0, -1))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> openSsl.tag(KEY, NONCE, bytes, 41, bytes, 0))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> openSsl.tag(NONCE, NONCE, bytes, 1, bytes, 0))
        .isInstanceOf(IllegalArgumentException.class);
  }

  private static void assertAgree(ChaChaPoly one, ChaChaPoly other, int length) {
    byte[] key = noise(length, ChaChaPoly.KEY_BYTES);
    byte[] nonce = noise(~length, ChaChaPoly.NONCE_BYTES);
    int offset = length % 7;
    byte[] plain = noise(length + 1, offset + length + TAG_BYTES + 3);
    byte[] ours = plain.clone();
    byte[] theirs = plain.clone();

    one.tag(key, nonce, ours, length, ours, offset + length);
    other.tag(key, nonce, theirs, length, theirs, offset + length);
    assertThat(ours).as("tag of %d bytes", length).isEqualTo(theirs);

    one.seal(key, nonce, ours, offset, length);
    other.seal(key, nonce, theirs, offset, length);
    assertThat(ours).as("%d bytes sealed", length).isEqualTo(theirs);

    assertThat(one.open(key, nonce, theirs, offset, length)).isTrue();
    assertThat(other.open(key, nonce, ours, offset, length)).isTrue();
    assertThat(ours).isEqualTo(theirs);
    assertThat(Arrays.mismatch(ours, plain)).isGreaterThanOrEqualTo(offset + length);
  }

  private static ChaChaPoly openSsl() {
    assumeTrue(OpenSsl.find().isPresent(), "this host has no OpenSSL 3, or no native library");
    return OpenSsl.find().orElseThrow();
  }

  private static byte[] noise(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }
}
