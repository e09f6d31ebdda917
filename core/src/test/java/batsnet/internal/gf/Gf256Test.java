package batsnet.internal.gf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class Gf256Test {
  @Test
  void multipliesEveryPairOfSignedBytesAsPolynomials() {
    for (int a = Byte.MIN_VALUE; a <= Byte.MAX_VALUE; a++) {
      for (int b = Byte.MIN_VALUE; b <= Byte.MAX_VALUE; b++) {
        assertThat(Gf256.multiply(a, b)).isEqualTo(PlainField.multiply(a, b));
      }
    }
  }

  @Test
  void invertsEveryElementButZero() {
    for (int a = 1; a < 256; a++) {
      assertThat(PlainField.multiply(a, Gf256.inverse(a))).isOne();
    }
    assertThatThrownBy(() -> Gf256.inverse(0)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void divisionUndoesMultiplication() {
    for (int b = 1; b < 256; b++) {
      assertThat(Gf256.divide(PlainField.multiply(0xA7, b), b)).isEqualTo(0xA7);
    }
  }

  @Test
  void addsAMultipleToTheGivenRangeOnly() {
    byte[] sum = {1, 1, 1, 1};
    Gf256.multiplyAdd(2, new byte[] {9, 9, 3, (byte) 0x80}, 2, sum, 1, 2);
    assertThat(sum).containsExactly(1, 1 ^ 6, 1 ^ 0x1D, 1);
  }
}
