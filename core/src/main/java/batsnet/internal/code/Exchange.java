package batsnet.internal.code;

import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;

/**
 * Gauss-Jordan elimination in place, on a few rows of a slab.
 *
 * <p>Row i starts as y[i] = sum of a[i][j] * x[j]. A pivot at (i, p) swaps the roles of y[i] and
 * x[p]: the row then gives x[p], and in every row position p holds the coefficient of y[i]. So the
 * inverse builds up in the space that elimination frees, and needs no matrix of its own.
 */
final class Exchange {
  static final int NO_PIVOT = -1;

  private Exchange() {}

  /**
   * Gives as many rows as possible a pivot among the open positions, and closes those positions.
   *
   * @param spareRow a row that may be overwritten
   * @return each row's pivot position, or {@link #NO_PIVOT}
   */
  static int[] run(Kernel kernel, Slab slab, int[] rows, int spareRow, boolean[] open) {
    int[] pivots = new int[rows.length];
    int[] spare = {spareRow};
    byte[] factors = new byte[rows.length];
    int firstOpen = 0;
    for (int i = 0; i < rows.length; i++) {
      while (firstOpen < open.length && !open[firstOpen]) {
        firstOpen++;
      }
      int position = findPivot(slab, rows[i], open, firstOpen);
      pivots[i] = position;
      if (position == NO_PIVOT) {
        continue;
      }
      open[position] = false;
      // With a the pivot, adding c / a times the pivot row would clear an entry c. Adding 1 to the
      // pivot first leaves c / a there instead, and the factor 1 + 1 / a scales the row itself.
      int pivot = slab.get(rows[i], position);
      int inverse = Gf256.inverse(pivot);
      for (int k = 0; k < rows.length; k++) {
        factors[k] = (byte) Gf256.multiply(slab.get(rows[k], position), inverse);
      }
      factors[i] = (byte) (1 ^ inverse);
      slab.copy(spareRow, slab, rows[i]);
      slab.set(spareRow, position, pivot ^ 1);
      kernel.multiplyAdd(factors, slab, spare, 1, slab, rows, rows.length);
    }
    return pivots;
  }

  private static int findPivot(Slab slab, int row, boolean[] open, int from) {
    for (int position = from; position < open.length; position++) {
      if (open[position] && slab.get(row, position) != 0) {
        return position;
      }
    }
    return NO_PIVOT;
  }

  /** Returns how many rows found a pivot. */
  static int rank(int[] pivots) {
    int rank = 0;
    for (int pivot : pivots) {
      rank += pivot == NO_PIVOT ? 0 : 1;
    }
    return rank;
  }
}
