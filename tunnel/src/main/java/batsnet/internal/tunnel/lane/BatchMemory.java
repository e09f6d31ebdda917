package batsnet.internal.tunnel.lane;

import batsnet.internal.code.SlabPool;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import batsnet.internal.wire.TunnelData;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;

/** The memory for the batches of all the lanes at one node. */
public final class BatchMemory {
  private static final long MAX_BYTES = 16 << 20;

  private final SlabPool pool = new SlabPool(MAX_BYTES);
  private final DatagramMemory datagrams = new DatagramMemory();
  private final Kernel kernel;
  private final Set<Lane> holders = new LinkedHashSet<>();
  private long usedBytes;

  public BatchMemory(Kernel kernel) {
    this.kernel = kernel;
  }

  /** The bound that the same lanes share for the datagrams at their ends. */
  DatagramMemory datagrams() {
    return datagrams;
  }

  /** An empty batch for a lane. If memory has run out, the lane that holds most gives way. */
  CellBatch take(Lane lane) {
    while (usedBytes >= MAX_BYTES) {
      Collections.max(holders, Comparator.comparingLong(Lane::heldBytes)).releaseOldest();
    }
    holders.add(lane);
    Slab rows = pool.take(CellBatch.ROWS, TunnelData.BATCH_SIZE + lane.shape.capacity());
    usedBytes += rows.capacityBytes();
    return new CellBatch(kernel, rows);
  }

  /** Notes that a lane holds no batch any more. */
  void forget(Lane lane) {
    holders.remove(lane);
  }

  void give(CellBatch batch) {
    usedBytes -= batch.memory().capacityBytes();
    pool.give(batch.memory());
  }
}
