package batsnet.internal.tunnel;

import batsnet.internal.code.SlabPool;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import batsnet.internal.wire.TunnelData;
import org.jspecify.annotations.Nullable;

/** The memory for the batches of all the lanes at one node. */
public final class BatchMemory {
  private static final long MAX_BYTES = 16 << 20;

  private final SlabPool pool = new SlabPool(MAX_BYTES);
  private final Kernel kernel;
  private long usedBytes;

  public BatchMemory(Kernel kernel) {
    this.kernel = kernel;
  }

  /** An empty batch for cells of up to {@code capacity} bytes, or null if memory has run out. */
  @Nullable CellBatch take(int capacity) {
    if (usedBytes >= MAX_BYTES) {
      return null;
    }
    Slab rows = pool.take(CellBatch.ROWS, TunnelData.BATCH_SIZE + capacity);
    usedBytes += rows.capacityBytes();
    return new CellBatch(kernel, rows);
  }

  void give(CellBatch batch) {
    usedBytes -= batch.memory().capacityBytes();
    pool.give(batch.memory());
  }
}
