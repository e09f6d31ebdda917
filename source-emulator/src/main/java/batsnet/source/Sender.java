package batsnet.source;

import batsnet.core.TransferException;
import batsnet.internal.source.UdpSenderBuilder;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/**
 * A running source, which stops when its one transfer or sync ends. Its methods are thread-safe,
 * and its threads do not keep the JVM alive. Later releases may add methods, so do not implement
 * this.
 */
public interface Sender extends AutoCloseable {
  /** Starts on a new source, which needs an address to send to and a key. */
  static SenderBuilder builder() {
    return new UdpSenderBuilder(null);
  }

  /**
   * The name that the sink is asked to store the content under, with {@code _} for what no file
   * name may hold, such as a slash. Several paths keep their own names, and this is then only a
   * label for logs, such as "a.txt and 2 more".
   */
  String name();

  /**
   * The size of the content, unless it is a stream or a sync. For a folder or several files, names
   * count too.
   */
  OptionalLong totalBytes();

  /** How much of that the slowest sink has by now. It never blocks. */
  long deliveredBytes();

  /**
   * Completes once the source has stopped and freed its sockets: with the result if enough sinks
   * have confirmed the whole content, with a {@link TransferException} if not, and with any other
   * exception if that crashed the source.
   */
  CompletableFuture<Sent> stopped();

  /**
   * Waits until the source has stopped.
   *
   * @throws TransferException if too few sinks have confirmed the whole content
   */
  Sent await() throws TransferException, InterruptedException;

  /**
   * Gives up a transfer that has not ended, and tells the sinks. It still succeeds if enough have
   * confirmed by then. This returns at once.
   */
  void cancel();

  /** Cancels, and waits until the source has stopped. */
  @Override
  void close();
}
