package batsnet.internal.code;

import static batsnet.internal.code.Combination.range;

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
  private final List<SolvingOrder.Step> steps = new ArrayList<>();
  private final List<SolvingOrder.Check> checks = new ArrayList<>();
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
    for (int left = groups.size(); left > 0; left--) {
      Equations group = graph.takeEasiest();
      solve(group, scratch.reshape(group.count() + 1, group.columns.length));
    }
    pool.give(scratch);
    return new SolvingOrder(
        steps,
        checks,
        Arrays.copyOf(inactiveColumns, inactivations),
        range(block.columns(), residuals),
        block.columns() + residuals);
  }

  private void solve(Equations group, Slab slab) {
    int width = group.columns.length;
    boolean[] unknown = new boolean[width];
    for (int position = 0; position < width; position++) {
      unknown[position] = graph.resolve(group.columns[position]);
    }
    for (int row = 0; row < group.count(); row++) {
      slab.put(row, group.matrix, row * width);
    }
    Exchange exchange = Exchange.run(kernel, slab, range(0, group.count()), unknown);
    for (int position = 0; position < width; position++) {
      if (unknown[position]) {
        inactiveColumns[inactivations++] = group.columns[position];
      }
    }
    if (exchange.pivotRows().length > 0) {
      steps.add(step(group, slab, exchange.pivotRows(), exchange.positions()));
    }
    if (exchange.otherRows().length > 0) {
      checks.add(check(group, exchange.otherRows()));
    }
  }

  /** Splits the exchanged rows: the pivots' positions multiply packets, and the others columns. */
  private static SolvingOrder.Step step(Equations group, Slab slab, int[] rows, int[] pivots) {
    int[] others = allBut(pivots, group.columns.length);
    int[] solved = select(group.columns, pivots);
    return new SolvingOrder.Step(
        select(group.packets, rows),
        new Combination(slab.submatrix(rows, pivots), range(0, rows.length), solved),
        new Combination(slab.submatrix(rows, others), select(group.columns, others), solved));
  }

  private SolvingOrder.Check check(Equations group, int[] rows) {
    int width = group.columns.length;
    byte[] matrix = new byte[rows.length * width];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(group.matrix, rows[i] * width, matrix, i * width, width);
    }
    int[] outputs = range(block.columns() + residuals, rows.length);
    residuals += rows.length;
    return new SolvingOrder.Check(
        select(group.packets, rows), new Combination(matrix, group.columns, outputs));
  }

  private static int[] select(int[] values, int[] indexes) {
    int[] selected = new int[indexes.length];
    Arrays.setAll(selected, i -> values[indexes[i]]);
    return selected;
  }

  /** Returns the numbers below {@code bound} that are not among the given ones. */
  private static int[] allBut(int[] numbers, int bound) {
    boolean[] given = new boolean[bound];
    for (int number : numbers) {
      given[number] = true;
    }
    int[] others = new int[bound - numbers.length];
    for (int number = 0, found = 0; number < bound; number++) {
      if (!given[number]) {
        others[found++] = number;
      }
    }
    return others;
  }
}
