package batsnet.internal.code;

import batsnet.internal.gf.Slab;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Direct memory kept for reuse. The JVM frees direct memory only when it next collects garbage, so
 * without a pool the resident size would grow with every block. Thread-safe.
 */
public final class SlabPool {
  private final long maxIdleBytes;
  private final TreeMap<Integer, ArrayDeque<Slab>> idleByCapacity = new TreeMap<>();
  private long idleBytes;
  private long allocatedBytes;

  public SlabPool(long maxIdleBytes) {
    this.maxIdleBytes = maxIdleBytes;
  }

  /** Returns a slab that is not cleared. */
  public Slab take(int rows, int rowBytes) {
    int capacity = sizeClass(Slab.bytesFor(rows, rowBytes));
    Slab idle = takeIdle(capacity);
    return (idle != null ? idle : Slab.allocate(1, capacity)).reshape(rows, rowBytes);
  }

  public synchronized void give(Slab slab) {
    if (slab.capacityBytes() > maxIdleBytes) {
      return;
    }
    if (idleBytes + slab.capacityBytes() > maxIdleBytes) {
      // The sizes in use have changed. Starting afresh is simpler than finding the stale ones.
      idleByCapacity.clear();
      idleBytes = 0;
    }
    idleByCapacity.computeIfAbsent(slab.capacityBytes(), capacity -> new ArrayDeque<>()).push(slab);
    idleBytes += slab.capacityBytes();
  }

  /** Returns all that the pool has ever had to allocate. */
  synchronized long allocatedBytes() {
    return allocatedBytes;
  }

  private synchronized @Nullable Slab takeIdle(int capacity) {
    for (Map.Entry<Integer, ArrayDeque<Slab>> size :
        idleByCapacity.subMap(capacity, 2 * capacity).entrySet()) {
      if (!size.getValue().isEmpty()) {
        idleBytes -= size.getKey();
        return size.getValue().pop();
      }
    }
    allocatedBytes += capacity;
    return null;
  }

  /** Rounds up to one of eight sizes per doubling, so that similar shapes share memory. */
  private static int sizeClass(int bytes) {
    int step = Math.max(1024, Integer.highestOneBit(bytes) / 8);
    return Math.max(step, (bytes + step - 1) / step * step);
  }
}
