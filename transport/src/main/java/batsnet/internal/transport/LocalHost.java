package batsnet.internal.transport;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/**
 * What a node can find out about the host that it runs on. Each network namespace is a host of its
 * own. The questions may cost system calls, so the caller remembers the answers.
 */
public interface LocalHost {
  /** A host on which no other node runs, as in the simulator. */
  LocalHost UNSHARED = new LocalHost() {};

  /** Lets the host's sinks know that this node sends a transfer or tunnel, and no earlier one. */
  default void announce(long transfer) {}

  /** Whether a source that still runs on this host has announced a transfer or tunnel. */
  default boolean isAnnounced(long transfer) {
    return false;
  }

  /** Whether this is a unicast address of one of the host's interfaces. */
  default boolean hasAddress(InetAddress address) {
    return false;
  }

  /** Whether this node sends to a port of its own host by unicast. */
  default boolean unicastsToOwnPort(int port) {
    return false;
  }

  /** Whether the node now hears unicast packets that are meant for others. */
  default boolean overhears() {
    return false;
  }

  /** Whether the node was given interfaces to find its neighbours on, in place of addresses. */
  default boolean findsRoutes() {
    return false;
  }

  /** Those of these interfaces that are up. Asking costs nothing. */
  default List<Radio> radios() {
    return List.of();
  }

  /**
   * The interface on whose link an address lies, be it one of those or not. Asking costs nothing.
   */
  default Optional<Radio> radioToward(InetSocketAddress neighbour) {
    return Optional.empty();
  }
}
