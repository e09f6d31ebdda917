package batsnet.internal.tunnel;

/** Where one end of a tunnel meets a user's program. */
public interface LocalPort {
  /** Takes what a program sends, on the node's thread. */
  interface Intake {
    /** Keeps a datagram, of whose deadline {@code waitedNs} have passed on the way here. */
    void offer(byte[] datagram, long waitedNs);
  }

  /** Makes ports, on the node's thread. */
  interface Opener {
    LocalPort open(Intake fromProgram);
  }

  /** Hands a datagram to the program, without blocking. */
  void deliver(byte[] datagram);

  default void close() {}
}
