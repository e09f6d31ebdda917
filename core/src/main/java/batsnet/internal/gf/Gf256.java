package batsnet.internal.gf;

/**
 * Single elements of GF(256). Addition is {@code ^}. Only the low eight bits of an argument count,
 * so a {@code byte} needs no mask; results are 0 to 255.
 */
public final class Gf256 {
  /** x^8 + x^4 + x^3 + x^2 + 1, as in RFC 9426. The element x generates the field. */
  static final int POLYNOMIAL = 0x11D;

  private static final int ORDER = 255;

  // EXP holds two periods and then zeros, which any sum with this logarithm falls among. So a
  // product needs neither a reduction nor a branch.
  private static final int LOG_OF_ZERO = 2 * ORDER;
  private static final int[] EXP = new int[2 * LOG_OF_ZERO + 1];
  private static final int[] LOG = new int[256];

  static {
    LOG[0] = LOG_OF_ZERO;
    for (int power = 0, element = 1; power < ORDER; power++) {
      EXP[power] = element;
      EXP[power + ORDER] = element;
      LOG[element] = power;
      element = element < 0x80 ? element << 1 : (element << 1) ^ POLYNOMIAL;
    }
  }

  private Gf256() {}

  public static int multiply(int a, int b) {
    return EXP[LOG[a & 0xFF] + LOG[b & 0xFF]];
  }

  /** Returns a / b, and throws {@link ArithmeticException} if b is zero. */
  public static int divide(int a, int b) {
    return multiply(a, inverse(b));
  }

  /** Adds a multiple of a few elements to others. Longer rows are for a {@link Kernel}. */
  public static void multiplyAdd(
      int factor, byte[] src, int srcOffset, byte[] dst, int dstOffset, int length) {
    if ((byte) factor != 0) {
      for (int i = 0; i < length; i++) {
        dst[dstOffset + i] ^= (byte) multiply(factor, src[srcOffset + i]);
      }
    }
  }

  /** Returns 1 / a, and throws {@link ArithmeticException} for zero. */
  public static int inverse(int a) {
    if ((byte) a == 0) {
      throw new ArithmeticException("zero has no inverse");
    }
    return EXP[ORDER - LOG[a & 0xFF]];
  }
}
