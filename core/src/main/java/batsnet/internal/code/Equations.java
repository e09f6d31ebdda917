package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A few equations on the same columns: a batch's packets, or checks of the precode. */
final class Equations {
  final int[] columns;

  /** A row of coefficients for each equation. */
  final byte[] matrix;

  /** Each equation's right-hand side: a number in the {@link PayloadStore}. */
  final int[] packets;

  private Equations(int[] columns, byte[] matrix, int[] packets) {
    this.columns = columns;
    this.matrix = matrix;
    this.packets = packets;
  }

  int count() {
    return packets.length;
  }

  static int maxCount(Block block) {
    return Math.max(block.batchSize(), Precode.DENSE_CHECKS);
  }

  /** Returns all that is known of a block. */
  static List<Equations> of(
      Block block, List<ReceivedBatch.Snapshot> batches, Kernel kernel, SlabPool pool) {
    List<Equations> all = new ArrayList<>();
    BatchGenerator generator = new BatchGenerator(block);
    int size = block.batchSize();
    Slab scratch = pool.take(2 * size, block.maxDegree());
    for (ReceivedBatch.Snapshot batch : batches) {
      generator.derive(batch.id(), batch.degree());
      all.add(ofBatch(batch, generator, size, kernel, scratch.reshape(2 * size, batch.degree())));
    }
    pool.give(scratch);
    for (Combination parity : Precode.parities(block)) {
      all.add(ofParity(parity));
    }
    return all;
  }

  /** Multiplies the coefficients that the packets carried by the batch's generator matrix. */
  private static Equations ofBatch(
      ReceivedBatch.Snapshot batch, BatchGenerator generator, int size, Kernel kernel, Slab slab) {
    int rank = batch.packets().length;
    int degree = batch.degree();
    for (int row = 0; row < size; row++) {
      slab.put(row, generator.matrix, row * degree);
    }
    new Combination(batch.coefficients(), Combination.range(0, size), Combination.range(size, rank))
        .write(kernel, slab);
    byte[] matrix = new byte[rank * degree];
    for (int i = 0; i < rank; i++) {
      slab.get(size + i, matrix, i * degree);
    }
    return new Equations(Arrays.copyOf(generator.columns, degree), matrix, batch.packets());
  }

  /** Restates outputs = matrix * inputs as matrix * inputs + outputs = 0. */
  private static Equations ofParity(Combination parity) {
    int inputs = parity.inputs.length;
    int count = parity.outputs.length;
    int[] columns = Arrays.copyOf(parity.inputs, inputs + count);
    byte[] matrix = new byte[count * columns.length];
    for (int i = 0; i < count; i++) {
      columns[inputs + i] = parity.outputs[i];
      System.arraycopy(parity.matrix, i * inputs, matrix, i * columns.length, inputs);
      matrix[i * columns.length + inputs + i] = 1;
    }
    int[] packets = new int[count];
    Arrays.fill(packets, PayloadStore.ZERO);
    return new Equations(columns, matrix, packets);
  }
}
