package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The equations on the inactive columns z. The residuals are r + D z, where r is their value for z
 * = 0, and they must be zero. This class finds D and solves for z, without touching a payload.
 */
final class DenseSystem implements AutoCloseable {
  /** Pivots per pass over the matrix: the kernel is far faster with many inputs than with one. */
  private static final int PANEL_ROWS = 32;

  private final SolvingOrder order;
  private final Kernel kernel;
  private final SlabPool pool;
  private final int size;
  private final Slab slab;

  // What each position of a row multiplies: its inactive column until a pivot falls there, and then
  // that pivot's residual.
  private final int[] inputs;
  private final Deque<Combination> backSubstitution = new ArrayDeque<>();
  private int rank;

  DenseSystem(SolvingOrder order, Kernel kernel, SlabPool pool) {
    this.order = order;
    this.kernel = kernel;
    this.pool = pool;
    size = order.inactiveColumns().length;
    slab = pool.take(order.rows() + 1, size);
    inputs = order.inactiveColumns().clone();
  }

  /** Eliminates as much of D as it can, and returns the number of equations that are lacking. */
  int eliminate() {
    findCoefficients();
    int[] rows = order.residualRows();
    boolean[] open = new boolean[size];
    Arrays.fill(open, true);
    for (int start = 0; start < rows.length && rank < size; start += PANEL_ROWS) {
      int end = Math.min(rows.length, start + PANEL_ROWS);
      int[] panel = Arrays.copyOfRange(rows, start, end);
      substitute(
          Exchange.run(kernel, slab, panel, open), Arrays.copyOfRange(rows, end, rows.length));
    }
    return size - rank;
  }

  /** The steps on the decoder's slab that yield z from r, in order. No equation may be lacking. */
  List<Combination> steps() {
    return List.copyOf(backSubstitution);
  }

  @Override
  public void close() {
    pool.give(slab);
  }

  /**
   * Runs the sparse steps with zeros for packets and unit vectors for z: the residuals are then D.
   */
  private void findCoefficients() {
    for (int i = 0; i < size; i++) {
      slab.clear(order.inactiveColumns()[i]);
      slab.set(order.inactiveColumns()[i], i, 1);
    }
    order.steps().forEach(step -> step.fromColumns().write(kernel, slab));
    order.checks().forEach(check -> check.fromColumns().write(kernel, slab));
  }

  /** Carries a panel's exchanges over to the rows after it, in one product. */
  private void substitute(Exchange panel, int[] later) {
    int[] positions = panel.positions();
    for (int i = 0; i < positions.length; i++) {
      inputs[positions[i]] = panel.pivotRows()[i];
    }
    rank += positions.length;
    backSubstitution.addFirst(solving(positions, panel.pivotRows()));
    // The product below is added to the factors, but must replace them. Adding 1 to each pivot
    // makes it cancel the old factor.
    for (int i = 0; i < positions.length; i++) {
      int row = panel.pivotRows()[i];
      slab.set(row, positions[i], slab.get(row, positions[i]) ^ 1);
    }
    new Combination(slab.submatrix(later, positions), panel.pivotRows(), later).add(kernel, slab);
  }

  /** A panel's columns follow from the residuals so far, and from the columns of later panels. */
  private Combination solving(int[] positions, int[] pivotRows) {
    byte[] matrix = new byte[positions.length * size];
    int[] columns = new int[positions.length];
    for (int i = 0; i < positions.length; i++) {
      slab.get(pivotRows[i], matrix, i * size);
      columns[i] = order.inactiveColumns()[positions[i]];
    }
    return new Combination(matrix, inputs.clone(), columns);
  }
}
