package batsnet.internal.code;

import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.Arrays;

/**
 * Gauss-Jordan elimination in place, on a few rows of a slab.
 *
 * <p>Row i starts as y[i] = sum of a[i][j] * x[j]. A pivot at (i, p) swaps the roles of y[i] and
 * x[p]: the row then gives x[p], and in every row position p holds the coefficient of y[i]. So the
 * inverse builds up in the space that elimination frees, and needs no matrix of its own.
 *
 * @param pivotRows the rows that found a pivot
 * @param positions where each of them found it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Exchange(int[] pivotRows, int[] positions, int[] otherRows) {
  /**
   * Gives as many rows as possible a pivot among the open positions, and closes those positions.
   * Overwrites the slab's last row.
   */
  static Exchange run(Kernel kernel, Slab slab, int[] rows, boolean[] open) {
    int[] pivotRows = new int[rows.length];
    int[] positions = new int[rows.length];
    int[] otherRows = new int[rows.length];
    int rank = 0;
    int firstOpen = 0;
    for (int i = 0; i < rows.length; i++) {
      while (firstOpen < open.length && !open[firstOpen]) {
        firstOpen++;
      }
      int position = firstOpen;
      while (position < open.length && !(open[position] && slab.get(rows[i], position) != 0)) {
        position++;
      }
      if (position == open.length) {
        otherRows[i - rank] = rows[i];
      } else {
        pivot(kernel, slab, rows, i, position);
        open[position] = false;
        pivotRows[rank] = rows[i];
        positions[rank++] = position;
      }
    }
    return new Exchange(
        Arrays.copyOf(pivotRows, rank),
        Arrays.copyOf(positions, rank),
        Arrays.copyOf(otherRows, rows.length - rank));
  }

  /**
   * With a the pivot, adding c / a times the pivot row would clear an entry c. Adding 1 to the
   * pivot first leaves c / a there instead, and the factor 1 + 1 / a scales the row itself.
   */
  private static void pivot(Kernel kernel, Slab slab, int[] rows, int i, int position) {
    int pivot = slab.get(rows[i], position);
    int inverse = Gf256.inverse(pivot);
    byte[] factors = new byte[rows.length];
    for (int k = 0; k < rows.length; k++) {
      factors[k] = (byte) Gf256.multiply(slab.get(rows[k], position), inverse);
    }
    factors[i] = (byte) (1 ^ inverse);
    int spare = slab.rows() - 1;
    slab.copy(spare, slab, rows[i]);
    slab.set(spare, position, pivot ^ 1);
    kernel.multiplyAdd(factors, slab, new int[] {spare}, 1, slab, rows, rows.length);
  }
}
