package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DeflatedTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void randomBytesAreNotEvenTried() {
    byte[] content = randomBytes(1_000_000);
    assertThat(Deflated.mayPay(content, content.length)).isFalse();
    assertThat(Deflated.compress(content.clone(), content.length, () -> 0))
        .isEqualTo(content.length);
  }

  @Test
  void theHolesOfAnImageVanishAndTheRestSurvives() throws IOException {
    byte[] image = randomBytes(4_000_000);
    for (int hole = 0; hole < image.length; hole += 1_000_000) {
      Arrays.fill(image, hole + 100_000, hole + 1_000_000, (byte) 0);
    }
    assertThat(Deflated.mayPay(image, image.length)).isTrue();
    assertThat(roundTrip(image, () -> 0)).isBetween(400_000, 450_000);
  }

  @Test
  void onceTimeIsUpTheRestIsOnlyStored() throws IOException {
    int[] pieces = {0};
    assertThat(roundTrip(new byte[1 << 20], () -> pieces[0]++ / 8.0))
        .isBetween(3 << 18, (3 << 18) + 5000);
  }

  @Test
  void timeToSpareBuysASmallerBlock() throws IOException {
    byte[] text =
        random
            .ints(50_000, 0, 4000)
            .mapToObj(value -> "the sensor reads " + value + " mV\n")
            .collect(Collectors.joining())
            .getBytes(StandardCharsets.US_ASCII);
    assertThat((double) roundTrip(text, () -> 0)).isLessThan(0.95 * roundTrip(text, () -> 0.9));
  }

  @Test
  void aBlockExpandsNoFurtherThanTheLargestBlock() {
    byte[] bomb = new byte[2 * Limits.MAX_BLOCK_BYTES];
    int length = Deflated.compress(bomb, bomb.length, () -> 0);
    var out = new ByteArrayOutputStream();
    assertThatThrownBy(
            () -> Deflated.expand(bomb, length, (bytes, count) -> out.write(bytes, 0, count)))
        .hasMessageContaining("expands beyond");
    assertThat(out.size()).isLessThanOrEqualTo(Limits.MAX_BLOCK_BYTES);
    assertThatThrownBy(() -> Deflated.expand(bomb, 100, (bytes, count) -> {}))
        .hasMessageContaining("cut short");
  }

  private static int roundTrip(byte[] content, DoubleSupplier timeSpent) throws IOException {
    byte[] block = content.clone();
    int length = Deflated.compress(block, block.length, timeSpent);
    var out = new ByteArrayOutputStream();
    Deflated.expand(block, length, (bytes, count) -> out.write(bytes, 0, count));
    assertThat(Arrays.equals(out.toByteArray(), content)).isTrue();
    return length;
  }

  private byte[] randomBytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
