package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.List;

/**
 * The way from a block's received payloads to its content. The steps run twice, which is far
 * cheaper than correcting each column densely: as a trial with zeros for the inactive columns, and
 * then with their true values. What the packets contribute is the same, and is computed once.
 *
 * @param dense yields the inactive columns from the trial's residuals
 */
record Solution(Block block, SolvingOrder order, List<Combination> dense) {
  void recover(PayloadStore payloads, byte[] out, Kernel kernel, SlabPool pool) {
    Slab columns = pool.take(block.columns(), block.payloadBytes());
    Slab trial = pool.take(order.rows(), block.payloadBytes());
    Slab packets = pool.take(Equations.maxCount(block), block.payloadBytes());
    for (int column : order.inactiveColumns()) {
      trial.clear(column);
    }
    for (SolvingOrder.Step step : order.steps()) {
      payloads.copy(step.packets(), packets, step.fromPackets().inputs);
      step.fromPackets().write(kernel, packets, columns);
      copy(step.fromPackets().outputs, columns, trial);
      step.fromColumns().add(kernel, trial);
    }
    for (SolvingOrder.Check check : order.checks()) {
      payloads.copy(check.packets(), trial, check.fromColumns().outputs);
      check.fromColumns().add(kernel, trial);
    }
    dense.forEach(panel -> panel.write(kernel, trial));
    copy(order.inactiveColumns(), trial, columns);
    order.steps().forEach(step -> step.fromColumns().add(kernel, columns));
    for (int packet = 0; packet < block.packets(); packet++) {
      columns.get(packet, out, packet * block.payloadBytes());
    }
    List.of(columns, trial, packets).forEach(pool::give);
  }

  private static void copy(int[] rows, Slab from, Slab to) {
    for (int row : rows) {
      to.copy(row, from, row);
    }
  }
}
