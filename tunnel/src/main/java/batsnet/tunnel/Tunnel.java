package batsnet.tunnel;

import batsnet.core.BadInputException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * One end of a running tunnel. It runs until it is closed, whatever becomes of the other end. Its
 * methods are thread-safe, and its threads do not keep the JVM alive. Later releases may add
 * methods, so do not implement this.
 */
public interface Tunnel extends AutoCloseable {
  /**
   * The address that this end listens on, with the port that it got: at a source for its program's
   * datagrams, and at a sink for packets. A source of several streams gives that of its first.
   * Empty if that has no socket.
   */
  Optional<InetSocketAddress> localAddress();

  /**
   * The same for one stream.
   *
   * @throws BadInputException if this end has no such stream
   */
  Optional<InetSocketAddress> localAddress(String stream);

  /**
   * Sends a copy of a datagram of at most 65,507 bytes. From a sink it goes to the source that was
   * last delivered from, and counts as dropped if there is none. A handler of datagrams may call
   * this, on its own tunnel or on another.
   *
   * @throws BadInputException if the datagram is longer, or if all streams have names
   * @throws IllegalStateException if this end has stopped
   */
  void send(byte[] datagram);

  /** The same for a named stream. A sink of several sources should answer by {@link Peer#send}. */
  void send(String stream, byte[] datagram);

  /**
   * The counts of all streams so far. A handler of datagrams must not call this.
   *
   * @throws IllegalStateException if this end has stopped
   */
  TunnelStatus status();

  /**
   * The same for one stream.
   *
   * @throws BadInputException if this end has no such stream
   */
  TunnelStatus status(String stream);

  /** Completes once this end has stopped and freed its ports, and fails if it has crashed. */
  CompletableFuture<Void> stopped();

  /** Stops this end, and waits until it has. A handler of datagrams must not call this. */
  @Override
  void close();
}
