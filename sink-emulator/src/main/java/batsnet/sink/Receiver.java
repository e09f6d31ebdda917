package batsnet.sink;

import batsnet.core.TransferException;
import batsnet.internal.sink.UdpReceiverBuilder;
import batsnet.tunnel.Tunnel;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A running sink. Its methods are thread-safe, and its threads do not keep the JVM alive. Later
 * releases may add methods, so do not implement this.
 */
public interface Receiver extends AutoCloseable {
  /** Starts on a new sink, which needs a key. */
  static ReceiverBuilder builder() {
    return new UdpReceiverBuilder(null);
  }

  /** The address that the sink listens on, with the port that it got. */
  InetSocketAddress localAddress();

  /**
   * The streams that share this sink's port, if it was started with any. Closing either closes
   * both.
   */
  default Optional<Tunnel> tunnel() {
    return Optional.empty();
  }

  /**
   * Completes once the sink has stopped and freed its port. It fails with a {@link
   * TransferException} if the sink was to take one transfer and has not got it whole, and with any
   * other exception if that crashed the sink.
   */
  CompletableFuture<Void> stopped();

  /**
   * Waits until the sink has stopped.
   *
   * @throws TransferException if the sink was to take one transfer and has not got it whole
   */
  void await() throws TransferException, InterruptedException;

  /**
   * Has the sink give up its transfers and stop. It returns at once. The sink first takes up to 2 s
   * to confirm what it has stored. It waits at most 10 s in all, and then leaves a write or a
   * listener that is blocked to end on its own thread.
   */
  void cancel();

  /** Cancels, and waits until the sink has stopped. A listener must not call this. */
  @Override
  void close();
}
