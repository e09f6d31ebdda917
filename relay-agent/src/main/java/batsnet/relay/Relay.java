package batsnet.relay;

import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * A running relay. Its methods are thread-safe, and its threads do not keep the JVM alive. Later
 * releases may add methods, so do not implement this.
 */
public interface Relay extends AutoCloseable {
  /** Starts on a new relay, which needs a sink, a key and settings. */
  static RelayBuilder builder() {
    return new RelayBuilder();
  }

  /** The address that the relay listens on, with the port that it got. */
  InetSocketAddress localAddress();

  /**
   * Returns the state of this moment.
   *
   * @throws IllegalStateException if the relay is closed
   */
  RelayStatus status();

  /**
   * Replaces the settings in one step, without losing data. If {@code change} throws, nothing
   * changes and the exception reaches the caller.
   *
   * @param change runs on the relay's thread, so it must be quick and must not call the relay
   */
  void change(UnaryOperator<RelaySettings> change);

  /**
   * Completes when the relay is closed. If a bug stops the relay, it frees its port, and this fails
   * with the cause.
   */
  CompletableFuture<Void> stopped();

  /** Stops the relay and frees its port. */
  @Override
  void close();
}
