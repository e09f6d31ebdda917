package batsnet.internal.sink;

import batsnet.internal.wire.TransferState;

/** Told of a sink's transfers, on the sink's threads, which may call it at the same time. */
public interface SinkObserver {
  /**
   * A block of K {@code packets} has been solved from the {@code rank} it had {@code agoNs} ago.
   */
  default void solved(int packets, int rank, long agoNs) {}

  /** The sink has taken on a transfer; it says so again each second until that ends. */
  default void progressed(Progress progress) {}

  /** A transfer is whole and in the store. */
  default void stored(Store.Stored stored, Progress progress) {}

  /** A transfer whose progress was told has ended, and is not in the store. */
  default void failed(Progress last) {}

  /** A transfer is over, its source has left or fallen silent, and no other carries it on. */
  default void parted(TransferState verdict) {}
}
