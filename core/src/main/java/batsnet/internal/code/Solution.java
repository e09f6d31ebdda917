package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;

/**
 * The way from a block's received payloads to its content.
 *
 * @param inverse yields the inactive columns from the residuals that zeros in their place leave
 */
record Solution(Block block, SolvingOrder schedule, Combination inverse) {
  /** Runs the sparse schedule twice, which is far cheaper than correcting each column densely. */
  void recover(PayloadStore payloads, byte[] out, Kernel kernel, SlabPool pool) {
    Slab slab = pool.take(schedule.rows(), block.payloadBytes());
    for (int column : schedule.inactiveColumns) {
      slab.clear(column);
    }
    schedule.solveAndCheck(kernel, slab, payloads::copy);
    inverse.write(kernel, slab);
    schedule.solve(kernel, slab, payloads::copy);
    for (int packet = 0; packet < block.packets(); packet++) {
      slab.get(packet, out, packet * block.payloadBytes());
    }
    pool.give(slab);
  }
}
