package batsnet.internal.udp;

import batsnet.core.TransferException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/**
 * Sees an embedded node through to its end, on a thread of its own. That thread may wait for the
 * node and close it, which the node's own threads cannot, and it runs what programs attach to
 * {@link #stopped}.
 *
 * @param <T> the node's result
 */
public final class Supervisor<T> {
  private final CompletableFuture<T> stopped = new CompletableFuture<>();

  /** Runs {@code life}, which returns or throws once the node has ended and been closed. */
  public Supervisor(Callable<T> life) {
    Thread thread = new Thread(() -> supervise(life), "batsnet-supervisor");
    thread.setDaemon(true);
    thread.start();
  }

  /** A copy, so that no caller can complete it for the others. */
  public CompletableFuture<T> stopped() {
    return stopped.copy();
  }

  /** Waits for the result, and throws what ended the node if it has none. */
  public T await() throws TransferException, InterruptedException {
    try {
      return stopped.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TransferException failure) {
        throw failure;
      }
      throw new IllegalStateException("the node has crashed", e.getCause());
    }
  }

  /** Waits for the end, whatever it is. */
  public void join() {
    if (!stopped.isDone()) {
      stopped.handle((result, failure) -> true).join();
    }
  }

  private void supervise(Callable<T> life) {
    try {
      stopped.complete(life.call());
    } catch (Exception | Error e) {
      stopped.completeExceptionally(e);
    }
  }
}
