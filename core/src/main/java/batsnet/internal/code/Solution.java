package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.List;

/**
 * The way from a block's received payloads to its content.
 *
 * @param dense yields the inactive columns from the residuals that zeros in their place leave
 */
record Solution(Block block, SolvingOrder order, List<Combination> dense) {
  /** Runs the sparse steps twice, which is far cheaper than correcting each column densely. */
  void recover(PayloadStore payloads, byte[] out, Kernel kernel, SlabPool pool) {
    Slab slab = pool.take(order.rows(), block.payloadBytes());
    for (int column : order.inactiveColumns) {
      slab.clear(column);
    }
    order.solveAndCheck(kernel, slab, payloads::copy);
    dense.forEach(step -> step.write(kernel, slab));
    order.solve(kernel, slab, payloads::copy);
    for (int packet = 0; packet < block.packets(); packet++) {
      slab.get(packet, out, packet * block.payloadBytes());
    }
    pool.give(slab);
  }
}
