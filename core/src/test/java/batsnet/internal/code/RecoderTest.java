package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernels;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class RecoderTest {
  private final Recoder recoder = new Recoder(Kernels.best(), 4, 2);

  @Property(tries = 200, seed = "1")
  void combinesEveryHeldPacketAndNoOtherAsItsCoefficientsSay(
      @ForAll @IntRange(min = 4, max = 64) int batchSize,
      @ForAll @IntRange(min = 1, max = 300) int payloadBytes,
      @ForAll long seed) {
    Random random = new Random(seed);
    Recoder batch = new Recoder(Kernels.best(), batchSize, payloadBytes);
    byte[][] payloads = new byte[batchSize][];
    for (int index : random.ints(batchSize, 0, batchSize).distinct().toArray()) {
      payloads[index] = new byte[payloadBytes];
      random.nextBytes(payloads[index]);
      batch.add(index, payloads[index], 0);
    }
    byte[] out = new byte[1 + batchSize + payloadBytes];
    random.nextBytes(out);

    batch.recode(random, out, 1, 1 + batchSize);

    byte[] expected = new byte[payloadBytes];
    for (int index = 0; index < batchSize; index++) {
      assertThat(out[1 + index] != 0).isEqualTo(payloads[index] != null);
      for (int k = 0; payloads[index] != null && k < payloadBytes; k++) {
        expected[k] ^= (byte) Gf256.multiply(out[1 + index], payloads[index][k]);
      }
    }
    assertThat(Arrays.copyOfRange(out, 1 + batchSize, out.length)).isEqualTo(expected);
  }

  @Test
  void keepsTheFirstCopyOfAPacketAndRepeatsIt() {
    byte[] out = {9, 9, 9, 9, 9, 9};

    assertThat(recoder.add(2, new byte[] {0, 5, 6}, 1)).isTrue();
    assertThat(recoder.add(2, new byte[] {7, 8}, 0)).isFalse();
    recoder.repeat(0, out, 0, 4);

    assertThat(out).containsExactly(0, 0, 1, 0, 5, 6);
    assertThat(recoder.rank()).isOne();
  }

  @Test
  void recodesWhatAnEarlierRelayHasRecoded() {
    Random random = new Random(1);
    Recoder next = new Recoder(Kernels.best(), 4, 4);
    Recoder earlier = new Recoder(Kernels.best(), 4, 4);
    // Each payload is its own unit vector, so every combination's payload equals its coefficients.
    earlier.add(0, new byte[] {1, 0, 0, 0}, 0);
    earlier.add(2, new byte[] {0, 0, 1, 0}, 0);
    next.add(3, new byte[] {0, 0, 0, 1}, 0);
    byte[] packet = new byte[8];
    for (int i = 0; i < 5; i++) {
      earlier.recode(random, packet, 0, 4);
      next.addRecoded(packet, 0, 4);
    }

    next.recode(random, packet, 0, 4);

    assertThat(next.rank()).isEqualTo(3);
    assertThat(packet).startsWith(Arrays.copyOfRange(packet, 4, 8));
    assertThat(packet[0] * packet[2] * packet[3]).isNotZero();
  }

  @Test
  void hasNothingToSendOnceCleared() {
    recoder.add(0, new byte[2], 0);
    recoder.clear();

    assertThatIndexOutOfBoundsException().isThrownBy(() -> recoder.repeat(0, new byte[6], 0, 4));
    assertThatIllegalStateException()
        .isThrownBy(() -> recoder.recode(new Random(1), new byte[6], 0, 4));
  }

  @Test
  void refusesAnIndexBeyondTheBatch() {
    assertThatIndexOutOfBoundsException().isThrownBy(() -> recoder.add(4, new byte[2], 0));
  }
}
