package batsnet.internal.tunnel;

import batsnet.internal.wire.HostAddress;
import batsnet.internal.wire.NodeName;
import java.util.List;

/** Where one end of a tunnel meets a user's program. */
public interface LocalPort {
  /** The far end that a port serves, which takes what the program sends, on the node's thread. */
  interface Intake {
    /** Keeps a datagram, of whose deadline {@code waitedNs} have passed on the way here. */
    void offer(byte[] datagram, long waitedNs);

    /** At a sink, the source's {@link NodeName}. */
    default String name() {
      return NodeName.NONE;
    }

    /** At a sink, a number for the source and its stream that outlasts a restart of either end. */
    default long identity() {
      return 0;
    }

    /** False once a sink has forgotten the source, until that returns. */
    default boolean isKnown() {
      return true;
    }
  }

  /** Makes ports, on the node's thread. */
  interface Opener {
    LocalPort open(Intake fromProgram);
  }

  /** Hands a datagram to the program, without blocking. */
  void deliver(byte[] datagram);

  /** At a source, the addresses that IP packets for this port have. */
  default List<HostAddress> addresses() {
    return List.of();
  }

  /** At a sink, learns the {@link #addresses} of the source's port. */
  default void announce(List<HostAddress> addresses) {}

  default void close() {}
}
