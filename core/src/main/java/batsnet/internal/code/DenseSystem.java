package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.Arrays;

/**
 * The equations on the inactive columns z. The residuals are r + D z, where r is their value for z
 * = 0, and they must be zero. This class finds D and inverts it, without touching a payload.
 */
final class DenseSystem implements AutoCloseable {
  /** Pivots per pass over the matrix: the kernel is far faster with many inputs than with one. */
  private static final int PANEL_ROWS = 32;

  private final SolvingOrder schedule;
  private final Kernel kernel;
  private final SlabPool pool;
  private final int size;
  private final Slab slab;

  // The residual row that solves each inactive column, once it has one.
  private final int[] pivotRows;
  private int rank;

  DenseSystem(SolvingOrder schedule, Kernel kernel, SlabPool pool) {
    this.schedule = schedule;
    this.kernel = kernel;
    this.pool = pool;
    size = schedule.inactiveColumns.length;
    slab = pool.take(schedule.rows(), size);
    pivotRows = new int[size];
  }

  /** Inverts as much of D as it can, and returns the number of equations that are lacking. */
  int eliminate() {
    findCoefficients();
    int[] rows = schedule.residualRows;
    boolean[] open = new boolean[size];
    Arrays.fill(open, true);
    byte[] factors = new byte[rows.length * PANEL_ROWS];
    for (int start = 0; start < rows.length && rank < size; start += PANEL_ROWS) {
      int end = Math.min(rows.length, start + PANEL_ROWS);
      int[] panel = Arrays.copyOfRange(rows, start, end);
      int[] pivots = Exchange.run(kernel, slab, panel, schedule.firstStagingRow, open);
      int[] others = Arrays.copyOf(rows, rows.length - panel.length);
      System.arraycopy(rows, end, others, start, rows.length - end);
      substitute(panel, pivots, others, factors);
    }
    return size - rank;
  }

  /** Returns z = D^-1 r as a step on the schedule's slab. No equation may be lacking. */
  Combination inverse() {
    byte[] matrix = new byte[size * size];
    for (int i = 0; i < size; i++) {
      slab.get(pivotRows[i], matrix, i * size);
    }
    return new Combination(matrix, pivotRows, schedule.inactiveColumns);
  }

  @Override
  public void close() {
    pool.give(slab);
  }

  /** Runs the schedule with zeros for packets and unit vectors for z: the residuals are then D. */
  private void findCoefficients() {
    for (int i = 0; i < size; i++) {
      slab.clear(schedule.inactiveColumns[i]);
      slab.set(schedule.inactiveColumns[i], i, 1);
    }
    schedule.solveAndCheck(kernel, slab, (packet, dst, row) -> dst.clear(row));
  }

  /** Carries a panel's exchanges over to all other rows, in one product. */
  private void substitute(int[] panel, int[] pivots, int[] others, byte[] factors) {
    int[] positions = new int[Exchange.rank(pivots)];
    int[] sources = new int[positions.length];
    for (int i = 0, found = 0; i < panel.length; i++) {
      if (pivots[i] != Exchange.NO_PIVOT) {
        pivotRows[pivots[i]] = panel[i];
        positions[found] = pivots[i];
        sources[found++] = panel[i];
      }
    }
    rank += positions.length;
    int next = 0;
    for (int row : others) {
      for (int position : positions) {
        factors[next++] = (byte) slab.get(row, position);
        slab.set(row, position, 0);
      }
    }
    kernel.multiplyAdd(factors, slab, sources, sources.length, slab, others, others.length);
  }
}
