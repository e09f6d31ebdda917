package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;

/** Makes any number of batches from one block, without allocating. For one thread at a time. */
public final class Encoder implements AutoCloseable {
  private final Block block;
  private final Kernel kernel;
  private final SlabPool pool;
  private final BatchGenerator generator;

  // A row for each column, then the latest batch.
  private final Slab slab;
  private final int[] batchRows;
  private boolean closed;

  Encoder(Block block, byte[] content, Kernel kernel, SlabPool pool) {
    this.block = block;
    this.kernel = kernel;
    this.pool = pool;
    generator = new BatchGenerator(block);
    slab = pool.take(block.columns() + block.batchSize(), block.payloadBytes());
    batchRows = Combination.range(block.columns(), block.batchSize());
    for (int packet = 0; packet < block.packets(); packet++) {
      slab.put(packet, content, packet * block.payloadBytes());
    }
    for (Combination parity : Precode.parities(block)) {
      parity.write(kernel, slab);
    }
  }

  /** Computes a batch's M packets, in place of the previous batch's. */
  public void encode(int batchId, int degree) {
    checkOpen();
    if (!block.allowsDegree(degree)) {
      throw new IllegalArgumentException(block + " has no batches of degree " + degree);
    }
    generator.derive(batchId, degree);
    kernel.multiply(
        generator.matrix, slab, generator.columns, degree, slab, batchRows, batchRows.length);
  }

  /** Copies out packet {@code index} of the latest batch. */
  public void copyPacket(int index, byte[] out, int offset) {
    checkOpen();
    slab.get(batchRows[index], out, offset);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      pool.give(slab);
    }
  }

  /** Once closed, the slab may hold another block. */
  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("the encoder is closed");
    }
  }
}
