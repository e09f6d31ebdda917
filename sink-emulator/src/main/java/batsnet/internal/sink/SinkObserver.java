package batsnet.internal.sink;

import batsnet.internal.wire.TransferState;

/** Told of a sink's progress, on one of the sink's threads. */
public interface SinkObserver {
  /**
   * A block of K {@code packets} has been solved from the {@code rank} it had {@code agoNs} ago.
   */
  default void solved(int packets, int rank, long agoNs) {}

  /** A transfer is whole and in the store, under a name that is safe to print. */
  default void stored(String name, long bytes) {}

  /** A transfer that the sink took on is over, and its source has left or fallen silent. */
  default void parted(TransferState verdict) {}
}
