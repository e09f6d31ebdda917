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
}
