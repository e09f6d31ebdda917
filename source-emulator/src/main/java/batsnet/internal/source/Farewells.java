package batsnet.internal.source;

import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Probe;
import java.util.ArrayDeque;
import java.util.Queue;

/** The probes that tell sinks to expect no more. Nothing answers them, so each goes many times. */
final class Farewells {
  /** With this many copies, one is likely to cross even a very lossy link. */
  static final int COPIES = 32;

  private static final int MAX_WAITING = 64;

  private record Copies(long transfer, Probe probe, int left) {}

  private final Queue<Copies> waiting = new ArrayDeque<>();

  void add(long transfer, Probe probe, int copies) {
    if (copies > 0 && waiting.size() < MAX_WAITING) {
      waiting.add(new Copies(transfer, probe, copies));
    }
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Writes a copy, if any is left. The sinks take turns. */
  boolean poll(Packet packet, EndpointKey key) {
    Copies next = waiting.poll();
    if (next == null) {
      return false;
    }
    next.probe().write(packet, next.transfer(), key);
    if (next.left() > 1) {
      waiting.add(new Copies(next.transfer(), next.probe(), next.left() - 1));
    }
    return true;
  }
}
