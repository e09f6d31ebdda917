package batsnet.internal.gf;

/** Long multiplication of polynomials, then long division: the slow twin of the tables. */
final class PlainField {
  private PlainField() {}

  static int multiply(int a, int b) {
    int product = 0;
    for (int bit = 0; bit < 8; bit++) {
      product ^= (b >> bit & 1) * ((a & 0xFF) << bit);
    }
    for (int bit = 14; bit >= 8; bit--) {
      product ^= (product >> bit & 1) * (0x11D << (bit - 8));
    }
    return product;
  }
}
