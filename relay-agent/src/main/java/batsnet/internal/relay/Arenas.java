package batsnet.internal.relay;

import batsnet.internal.gf.Slab;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The direct memory of the batch buffers, one arena for each flow. Arenas pass from flow to flow,
 * because direct memory that is let go stays resident until the collector happens to run.
 */
final class Arenas {
  static final int MAX_BYTES = 2 << 20;

  private final Deque<Slab> idle = new ArrayDeque<>();

  Slab take(int rows, int rowBytes) {
    Slab arena = idle.poll();
    if (arena == null) {
      return Slab.allocate(rows, rowBytes);
    }
    boolean fits = Slab.bytesFor(rows, rowBytes) <= arena.capacityBytes();
    return (fits ? arena : Slab.allocate(1, MAX_BYTES)).reshape(rows, rowBytes);
  }

  void give(Slab arena) {
    idle.push(arena);
  }
}
