package batsnet.internal.tunnel.lane;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import batsnet.internal.wire.CellCipher;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * What a node holds of one batch of cells. A file's batch is decoded only with its whole block, but
 * a cell is wanted the moment that it can be known. So each packet is eliminated on arrival, and
 * the rows stay in reduced echelon form: the row of a pivot is its cell, or a mixture of that and
 * cells that are still missing. Sets of rows are bit masks.
 */
public final class CellBatch {
  static final int ROWS = BATCH_SIZE + 1;

  private static final int[] WORK_ROW = {BATCH_SIZE};

  private final Kernel kernel;
  private final Slab rows;
  private final Subspace span = new Subspace(BATCH_SIZE);
  private final int[] lengths = new int[BATCH_SIZE];
  private final int[] chosen = new int[BATCH_SIZE];
  private final byte[] weights = new byte[BATCH_SIZE];

  /** Works in memory that the caller owns: {@link #ROWS} rows, each for one {@link CodedCell}. */
  CellBatch(Kernel kernel, Slab rows) {
    this.kernel = kernel;
    this.rows = rows;
  }

  Slab memory() {
    return rows;
  }

  /** The subspace that the rows span. The caller must not change it. */
  public Subspace span() {
    return span;
  }

  /** The rows that are cells. */
  public long decoded() {
    return span.pivots() & ~span.mixed();
  }

  /** How many cells the batch is known to have. */
  public int width() {
    return Long.SIZE - Long.numberOfLeadingZeros(span.pivots() | span.freeColumns());
  }

  public int meanLength() {
    return Arrays.stream(lengths).sum() / Math.max(1, span.rank());
  }

  /** Takes a packet, and returns the pivot that it added, or -1 if it held nothing new. */
  int add(CodedCell packet) {
    long held = span.pivots();
    long mixed = span.mixed();
    if (!span.add(packet.row(), 0)) {
      return -1;
    }
    int pivot = Long.numberOfTrailingZeros(span.pivots() & ~held);
    rows.put(WORK_ROW[0], packet.row(), 0);
    int count = choose(held, packet.row());
    lengths[pivot] = Math.max(packet.length(), longest(count));
    if (count > 0) {
      kernel.multiplyAdd(weights, rows, chosen, count, rows, WORK_ROW, 1);
    }
    int[] pivotRow = {pivot};
    weights[0] = (byte) Gf256.inverse(rows.get(WORK_ROW[0], pivot));
    kernel.multiply(weights, rows, WORK_ROW, 1, rows, pivotRow, 1);
    for (long left = mixed; left != 0; left &= left - 1) {
      int row = Long.numberOfTrailingZeros(left);
      weights[0] = (byte) rows.get(row, pivot);
      kernel.multiplyAdd(weights, rows, pivotRow, 1, rows, new int[] {row}, 1);
      lengths[row] = Math.max(lengths[row], lengths[pivot]);
    }
    for (long left = decoded() & (mixed | 1L << pivot); left != 0; left &= left - 1) {
      trimPadding(Long.numberOfTrailingZeros(left));
    }
    return pivot;
  }

  /** Copies out one row. */
  public void read(int pivot, CodedCell out) {
    rows.get(pivot, out.row(), 0);
    out.setLength(lengths[pivot]);
  }

  /** Makes a combination of some rows, in which none has the weight zero. */
  public void combine(long pivots, RandomGenerator random, CodedCell out) {
    if (Long.bitCount(pivots) == 1) {
      read(Long.numberOfTrailingZeros(pivots), out);
      return;
    }
    for (int column = 0; column < BATCH_SIZE; column++) {
      out.row()[column] = (byte) random.nextInt(1, 256);
    }
    int count = choose(pivots, out.row());
    kernel.multiply(weights, rows, chosen, count, rows, WORK_ROW, 1);
    rows.get(WORK_ROW[0], out.row(), 0);
    out.setLength(longest(count));
  }

  /** Lists those of some rows that have a factor, with their factors, and returns how many. */
  private int choose(long pivots, byte[] factors) {
    int count = 0;
    for (long left = pivots; left != 0; left &= left - 1) {
      int pivot = Long.numberOfTrailingZeros(left);
      if (factors[pivot] != 0) {
        chosen[count] = pivot;
        weights[count++] = factors[pivot];
      }
    }
    return count;
  }

  private int longest(int count) {
    int longest = 0;
    for (int i = 0; i < count; i++) {
      longest = Math.max(longest, lengths[chosen[i]]);
    }
    return longest;
  }

  private void trimPadding(int row) {
    int claimed = rows.get(row, BATCH_SIZE) << Byte.SIZE | rows.get(row, BATCH_SIZE + 1);
    lengths[row] = Math.max(CellCipher.OVERHEAD_BYTES, Math.min(lengths[row], claimed));
  }
}
