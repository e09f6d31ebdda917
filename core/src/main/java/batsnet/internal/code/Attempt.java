package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import java.util.List;

/** One try at solving a block, on the coefficients that its decoder held at one moment. */
public final class Attempt {
  private final Block block;
  private final List<ReceivedBatch.Snapshot> batches;
  private final int rank;
  private final Kernel kernel;
  private final SlabPool pool;

  Attempt(
      Block block, List<ReceivedBatch.Snapshot> batches, int rank, Kernel kernel, SlabPool pool) {
    this.block = block;
    this.batches = batches;
    this.rank = rank;
    this.kernel = kernel;
    this.pool = pool;
  }

  /** Succeeds whenever the packets determine the block. May run on any thread. */
  public AttemptResult run() {
    List<Equations> groups = Equations.of(block, batches, kernel, pool);
    SolvingOrder order = BeliefPropagation.findOrder(block, groups, kernel, pool);
    try (DenseSystem dense = new DenseSystem(order, kernel, pool)) {
      int lacking = dense.eliminate();
      return new AttemptResult(
          rank + lacking,
          order.inactiveColumns().length,
          lacking == 0 ? new Solution(block, order, dense.steps()) : null);
    }
  }
}
