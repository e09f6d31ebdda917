package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves one group of equations at a time, each making the others easier. Unknowns that a group has
 * too few equations for are <em>inactivated</em>: treated as known, and left to the {@link
 * DenseSystem}. So propagation never stalls, and no equation is thrown away.
 */
final class BeliefPropagation {
  private final Block block;
  private final Kernel kernel;
  private final BatchGraph graph;
  private final int[] inactiveColumns;
  private int inactivations;
  private int residuals;

  private BeliefPropagation(Block block, List<Equations> groups, Kernel kernel) {
    this.block = block;
    this.kernel = kernel;
    graph = new BatchGraph(block.columns(), groups);
    inactiveColumns = new int[block.columns()];
  }

  static SolvingOrder findOrder(Block block, List<Equations> groups, Kernel kernel, SlabPool pool) {
    return new BeliefPropagation(block, groups, kernel).run(groups, pool);
  }

  private SolvingOrder run(List<Equations> groups, SlabPool pool) {
    int scratchBytes = 0;
    for (Equations group : groups) {
      scratchBytes = Math.max(scratchBytes, Slab.bytesFor(group.count() + 1, group.columns.length));
    }
    Slab scratch = pool.take(1, scratchBytes);
    List<SolvingOrder.Step> steps = new ArrayList<>(groups.size());
    while (steps.size() < groups.size()) {
      Equations group = groups.get(graph.takeEasiest());
      steps.add(solve(group, scratch.reshape(group.count() + 1, group.columns.length)));
    }
    pool.give(scratch);
    return new SolvingOrder(block, steps, Arrays.copyOf(inactiveColumns, inactivations), residuals);
  }

  private SolvingOrder.Step solve(Equations group, Slab slab) {
    int width = group.columns.length;
    boolean[] unknown = new boolean[width];
    for (int position = 0; position < width; position++) {
      unknown[position] = graph.resolve(group.columns[position]);
    }
    for (int row = 0; row < group.count(); row++) {
      slab.put(row, group.matrix, row * width);
    }
    int[] rows = Combination.range(0, group.count());
    int[] pivots = Exchange.run(kernel, slab, rows, group.count(), unknown);
    for (int position = 0; position < width; position++) {
      if (unknown[position]) {
        inactiveColumns[inactivations++] = group.columns[position];
      }
    }
    return step(group, slab, pivots);
  }

  /** Reads the exchanged rows: one with a pivot yields a column, any other a residual. */
  private SolvingOrder.Step step(Equations group, Slab slab, int[] pivots) {
    int width = group.columns.length;
    int solved = Exchange.rank(pivots);
    int checked = group.count() - solved;
    int[] inputs = group.columns.clone();
    int[] residualRows =
        Combination.range(SolvingOrder.firstResidualRow(block) + residuals, checked);
    residuals += checked;
    SolvingOrder.Step step =
        new SolvingOrder.Step(
            new Combination(new byte[solved * width], inputs, new int[solved]),
            new int[solved],
            new Combination(new byte[checked * width], inputs, residualRows),
            new int[checked]);
    for (int row = 0, solve = 0, check = 0; row < pivots.length; row++) {
      if (pivots[row] == Exchange.NO_PIVOT) {
        slab.get(row, step.check().matrix, check * width);
        step.checkPackets()[check++] = group.packets[row];
      } else {
        slab.get(row, step.solve().matrix, solve * width);
        step.solve().outputs[solve] = group.columns[pivots[row]];
        inputs[pivots[row]] = block.columns() + solve;
        step.solvePackets()[solve++] = group.packets[row];
      }
    }
    return step;
  }
}
