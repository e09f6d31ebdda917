package batsnet.internal.code;

import static java.util.Objects.checkIndex;

import batsnet.internal.gf.Gf256;
import java.util.Arrays;

/**
 * The span of some coefficient vectors of one batch: what a node knows of it, without the payloads.
 *
 * <p>Each basis vector is 1 in its own pivot column and 0 in every other pivot column. Most are
 * unit vectors, which take one bit and no arithmetic; only the others, the <em>mixed</em> ones, are
 * stored. Sets of columns are bit masks.
 */
public final class Subspace {
  private final int size;
  private long pivots;
  private long mixed;

  /** The mixed vectors by pivot, then a row to work in. Allocated when the first one comes. */
  private byte[] rows = {};

  /** The span of no vectors of {@code size} elements. */
  public Subspace(int size) {
    this.size = checkIndex(size, Long.SIZE + 1);
  }

  public int rank() {
    return Long.bitCount(pivots);
  }

  public long pivots() {
    return pivots;
  }

  /** The pivots whose vectors are not unit vectors. */
  public long mixed() {
    return mixed;
  }

  /** The columns that are no pivots, and in which some vector is not zero. */
  public long freeColumns() {
    long columns = 0;
    for (long left = mixed; left != 0; left &= left - 1) {
      columns |= support(Long.numberOfTrailingZeros(left));
    }
    return columns & ~pivots;
  }

  /** One element of a mixed vector. */
  public byte element(int pivot, int column) {
    return rows[pivot * size + column];
  }

  /** Becomes the span of the unit vectors of these columns. */
  public void setUnits(long columns) {
    pivots = columns;
    mixed = 0;
  }

  /** Becomes a copy of a subspace of the same size. */
  public void set(Subspace other) {
    pivots = other.pivots;
    mixed = other.mixed;
    if (mixed != 0) {
      allocate();
      System.arraycopy(other.rows, 0, rows, 0, size * size);
    }
  }

  /** Adds a unit vector, and tells whether the rank rose. */
  public boolean addUnit(int column) {
    long bit = 1L << checkIndex(column, size);
    if (mixed == 0) {
      boolean fresh = (pivots & bit) == 0;
      pivots |= bit;
      return fresh;
    }
    Arrays.fill(rows, size * size, rows.length, (byte) 0);
    rows[size * size + column] = 1;
    return addWorkingRow();
  }

  /** Adds the unit vectors of these columns. */
  public void addUnits(long columns) {
    if (mixed == 0) {
      pivots |= columns;
      return;
    }
    for (long left = columns & (mixed | ~pivots); left != 0; left &= left - 1) {
      addUnit(Long.numberOfTrailingZeros(left));
    }
  }

  /** Adds the vector that starts at {@code offset}, and tells whether the rank rose. */
  public boolean add(byte[] vector, int offset) {
    allocate();
    System.arraycopy(vector, offset, rows, size * size, size);
    return addWorkingRow();
  }

  /** Becomes the sum of this and another subspace of the same size. */
  public void addAll(Subspace other) {
    addUnits(other.pivots & ~other.mixed);
    for (long left = other.mixed; left != 0; left &= left - 1) {
      add(other.rows, Long.numberOfTrailingZeros(left) * size);
    }
  }

  private boolean addWorkingRow() {
    for (long left = pivots; left != 0; left &= left - 1) {
      int pivot = Long.numberOfTrailingZeros(left);
      if ((mixed >>> pivot & 1) == 0) {
        rows[size * size + pivot] = 0;
      } else {
        subtract(size, element(size, pivot), pivot);
      }
    }
    long remaining = support(size);
    if (remaining == 0) {
      return false;
    }
    int pivot = Long.numberOfTrailingZeros(remaining);
    int inverse = Gf256.inverse(element(size, pivot));
    for (int column = 0; column < size; column++) {
      rows[pivot * size + column] = (byte) Gf256.multiply(inverse, element(size, column));
    }
    for (long left = mixed; left != 0; left &= left - 1) {
      int other = Long.numberOfTrailingZeros(left);
      subtract(other, element(other, pivot), pivot);
      classify(other);
    }
    pivots |= 1L << pivot;
    classify(pivot);
    return true;
  }

  /** Takes {@code factor} times the vector of {@code pivot} from a row. */
  private void subtract(int row, int factor, int pivot) {
    Gf256.multiplyAdd(factor, rows, pivot * size, rows, row * size, size);
  }

  private void classify(int pivot) {
    long bit = 1L << pivot;
    mixed = support(pivot) == bit ? mixed & ~bit : mixed | bit;
  }

  private long support(int row) {
    long columns = 0;
    for (int column = 0; column < size; column++) {
      columns |= element(row, column) == 0 ? 0 : 1L << column;
    }
    return columns;
  }

  private void allocate() {
    if (rows.length == 0) {
      rows = new byte[(size + 1) * size];
    }
  }
}
