package batsnet.internal.gf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("kernels")
class KernelTest {
  private static final int[] ROW_0 = {0};

  @Parameter Kernel kernel;

  static Stream<Named<Kernel>> kernels() {
    return Kernels.available().stream().map(kernel -> Named.of(kernel.name(), kernel));
  }

  @Test
  void multipliesEveryElementByEveryCoefficient() {
    byte[] elements = new byte[256];
    for (int x = 0; x < 256; x++) {
      elements[x] = (byte) x;
    }
    Slab src = Slab.allocate(1, 256);
    Slab dst = Slab.allocate(256, 256);
    src.put(0, elements, 0);

    kernel.multiply(elements, src, ROW_0, 1, dst, IntStream.range(0, 256).toArray(), 256);

    for (int c = 0; c < 256; c++) {
      byte[] expected = new byte[256];
      addProduct(expected, c, elements);
      assertThat(row(dst, c)).as("coefficient %d", c).isEqualTo(expected);
    }
  }

  @Test
  void matchesPlainArithmeticAtAwkwardLengths() {
    for (int rowBytes :
        new int[] {0, 1, 7, 31, 63, 64, 65, 129, 255, 256, 257, 448, 1280, 2048, 2049, 9000}) {
      check(5, 7, rowBytes);
    }
  }

  @Test
  void matchesPlainArithmeticForEverySmallMatrix() {
    for (int srcCount = 0; srcCount <= 18; srcCount++) {
      for (int dstCount = 0; dstCount <= 9; dstCount++) {
        check(srcCount, dstCount, 70);
      }
    }
  }

  /** AVX2 has a second method for these, which takes outputs in pairs and sources by 32. */
  @Test
  void matchesPlainArithmeticForLargeMatrices() {
    for (int srcCount : new int[] {16, 17, 31, 32, 33, 63, 64}) {
      for (int dstCount : new int[] {8, 9, 10, 11, 12, 63}) {
        check(srcCount, dstCount, 190);
      }
    }
    check(20, 13, 0);
    check(20, 13, 1280);
  }

  @Test
  void matchesPlainArithmeticAcrossTiles() {
    check(64, 64, 33);
    check(65, 65, 33);
    check(129, 130, 20);
    check(3000, 2, 65);
    check(1, 700, 300);
  }

  @Test
  void servesSeveralThreadsAtOnce() {
    IntStream.range(0, 200).parallel().forEach(n -> check(1 + n % 20, 1 + n % 7, 100 + n));
  }

  @Test
  void refusesWhatIsOutOfBounds() {
    Slab src = Slab.allocate(2, 100).reshape(1, 100);
    Slab dst = Slab.allocate(2, 100).reshape(1, 100);
    byte[] matrix = {1, 1};
    for (int[] bad : new int[][] {{1}, {-1}, {1 << 25}, {}}) {
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> kernel.multiply(matrix, src, bad, 1, dst, ROW_0, 1));
      assertThatIndexOutOfBoundsException()
          .isThrownBy(() -> kernel.multiplyAdd(matrix, src, ROW_0, 1, dst, bad, 1));
    }
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> kernel.multiply(new byte[0], src, ROW_0, 1, dst, ROW_0, 1));
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> kernel.multiply(matrix, src, ROW_0, -1, dst, ROW_0, 1));
    assertThatIndexOutOfBoundsException()
        .isThrownBy(() -> kernel.multiply(matrix, src, ROW_0, 1, dst, ROW_0, -1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> kernel.multiply(matrix, Slab.allocate(1, 10), ROW_0, 1, dst, ROW_0, 1));
  }

  /** Sets, then adds to, shuffled rows of one slab, and compares all its rows, bystanders too. */
  private void check(int srcCount, int dstCount, int rowBytes) {
    long seed = Arrays.hashCode(new int[] {srcCount, dstCount, rowBytes});
    Random random = new Random(seed);
    byte[][] expected = new byte[srcCount + dstCount + 3][rowBytes];
    Slab slab = Slab.allocate(expected.length, rowBytes);
    List<Integer> order = new ArrayList<>();
    for (int row = 0; row < expected.length; row++) {
      random.nextBytes(expected[row]);
      slab.put(row, expected[row], 0);
      order.add(row);
    }
    Collections.shuffle(order, random);
    int[] srcRows = order.stream().mapToInt(row -> row).toArray();
    int[] dstRows = Arrays.copyOfRange(srcRows, srcCount, srcRows.length);
    byte[] first = new byte[dstCount * srcCount];
    byte[] second = new byte[dstCount * srcCount];
    random.nextBytes(first);
    random.nextBytes(second);

    kernel.multiply(first, slab, srcRows, srcCount, slab, dstRows, dstCount);
    kernel.multiplyAdd(second, slab, srcRows, srcCount, slab, dstRows, dstCount);

    for (int i = 0; i < dstCount; i++) {
      Arrays.fill(expected[dstRows[i]], (byte) 0);
      for (int j = 0; j < srcCount; j++) {
        int coefficient = first[i * srcCount + j] ^ second[i * srcCount + j];
        addProduct(expected[dstRows[i]], coefficient, expected[srcRows[j]]);
      }
    }
    for (int row = 0; row < expected.length; row++) {
      assertThat(row(slab, row))
          .as("row %d, %d to %d rows of %d bytes, seed %d", row, srcCount, dstCount, rowBytes, seed)
          .isEqualTo(expected[row]);
    }
  }

  private static void addProduct(byte[] sum, int coefficient, byte[] row) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] ^= (byte) PlainField.multiply(coefficient, row[k]);
    }
  }

  private static byte[] row(Slab slab, int row) {
    byte[] bytes = new byte[slab.rowBytes()];
    slab.get(row, bytes, 0);
    return bytes;
  }
}
