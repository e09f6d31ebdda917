package batsnet.sink;

/**
 * Told of a sink's transfers, on the sink's threads, which may call it at the same time. An
 * exception from it stops the sink.
 */
public interface ReceiverListener {
  /**
   * A transfer is whole, verified and stored. Its source is told once this returns, even if this
   * calls {@link Receiver#cancel}.
   */
  void received(Received transfer);

  /**
   * Called when a transfer begins, and then about once a second, until either {@link #received} or
   * {@link #failed} is. It must not block.
   */
  default void progressed(Incoming transfer) {}

  /**
   * A transfer has ended without being stored; the log says why. If its content is resumed, that is
   * a new transfer.
   *
   * @param transfer the last that {@link #progressed} was given
   */
  default void failed(Incoming transfer) {}
}
