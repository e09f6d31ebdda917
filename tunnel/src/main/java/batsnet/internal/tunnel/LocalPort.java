package batsnet.internal.tunnel;

import java.util.function.Consumer;

/** Where one end of a tunnel meets a user's program. */
public interface LocalPort {
  /** Makes ports, on the node's thread. */
  interface Opener {
    /** {@code fromProgram} gets what the program sends, on the node's thread, and may keep it. */
    LocalPort open(Consumer<byte[]> fromProgram);
  }

  /** Hands a datagram to the program, without blocking. */
  void deliver(byte[] datagram);

  default void close() {}
}
