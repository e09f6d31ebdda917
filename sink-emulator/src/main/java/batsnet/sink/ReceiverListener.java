package batsnet.sink;

/**
 * Told of a sink's transfers, on one of the sink's threads. An exception from it stops the sink.
 */
public interface ReceiverListener {
  /** A transfer is whole, verified and stored, under a name that is safe to print. */
  void received(String name, long bytes);
}
