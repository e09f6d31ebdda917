package batsnet.sink;

/**
 * Told of a sink's transfers, on the sink's threads, which may call it at the same time. An
 * exception from it stops the sink.
 */
public interface ReceiverListener {
  /** A transfer is whole, verified and stored. Its source hears so once this returns. */
  void received(Received transfer);

  /** Called when a transfer begins, and then about once a second. It must not block. */
  default void progressed(Incoming transfer) {}
}
