package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.List;

/**
 * The steps that belief propagation found. Given the packets and values for the inactive columns,
 * they yield every other column, and a <em>residual</em> for each equation that solved no column.
 * The residuals are all zero exactly when the inactive values are right.
 *
 * <p>The steps work on a slab with a row for each column, then the staging rows, which hold the
 * current step's packets, then a row for each residual.
 */
final class SolvingOrder {
  /** Puts an equation's right-hand side into a row. */
  interface Packets {
    void load(int packet, Slab slab, int row);
  }

  /** One group of equations, with the packets behind its solved columns and its residuals. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  record Step(Combination solve, int[] solvePackets, Combination check, int[] checkPackets) {}

  final int[] inactiveColumns;
  final int[] residualRows;
  final int firstStagingRow;
  private final List<Step> steps;
  private final int rows;

  SolvingOrder(Block block, List<Step> steps, int[] inactiveColumns, int residuals) {
    this.steps = steps;
    this.inactiveColumns = inactiveColumns;
    firstStagingRow = block.columns();
    residualRows = Combination.range(firstResidualRow(block), residuals);
    rows = firstResidualRow(block) + residuals;
  }

  static int firstResidualRow(Block block) {
    return block.columns() + Math.max(block.batchSize(), Precode.DENSE_CHECKS);
  }

  int rows() {
    return rows;
  }

  /** Computes the columns from the values in the inactive columns' rows. */
  void solve(Kernel kernel, Slab slab, Packets packets) {
    for (Step step : steps) {
      if (step.solvePackets().length > 0) {
        solve(step, kernel, slab, packets);
      }
    }
  }

  /** Computes the residuals as well. */
  void solveAndCheck(Kernel kernel, Slab slab, Packets packets) {
    for (Step step : steps) {
      solve(step, kernel, slab, packets);
      for (int i = 0; i < step.checkPackets().length; i++) {
        load(packets, step.checkPackets()[i], slab, step.check().outputs[i]);
      }
      step.check().add(kernel, slab);
    }
  }

  private void solve(Step step, Kernel kernel, Slab slab, Packets packets) {
    for (int i = 0; i < step.solvePackets().length; i++) {
      load(packets, step.solvePackets()[i], slab, firstStagingRow + i);
    }
    step.solve().write(kernel, slab);
  }

  private static void load(Packets packets, int packet, Slab slab, int row) {
    if (packet == Equations.ZERO) {
      slab.clear(row);
    } else {
      packets.load(packet, slab, row);
    }
  }
}
