package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Transmitters that several flows use, since they take one path. Each lasts until its last user
 * lets go.
 */
public final class SharedTransmitters {
  private static final class Shared {
    final Transmitter transmitter;
    int users;

    Shared(Transmitter transmitter) {
      this.transmitter = transmitter;
    }
  }

  private final Map<Long, Shared> byPath = new HashMap<>();
  private final Supplier<Transmitter> newTransmitter;

  SharedTransmitters(Supplier<Transmitter> newTransmitter) {
    this.newTransmitter = newTransmitter;
  }

  /** The transmitter of a path, which any number may name. The caller must release it. */
  public Transmitter acquire(long path) {
    Shared shared = byPath.computeIfAbsent(path, any -> new Shared(newTransmitter.get()));
    shared.users++;
    return shared.transmitter;
  }

  public void release(Transmitter transmitter) {
    byPath.values().removeIf(each -> each.transmitter == transmitter && --each.users == 0);
  }
}
