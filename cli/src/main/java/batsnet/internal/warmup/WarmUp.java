package batsnet.internal.warmup;

import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/**
 * Runs a transfer in memory while a relay or a sink waits for its first real one. The JVM would
 * otherwise compile the protocol during the real one, which halves a fast line's rate for a second.
 */
public final class WarmUp {
  private WarmUp() {}

  /** Runs on the calling thread, to the end. */
  public static void run() {
    new MemoryTransfer().runUnless(() -> false);
  }

  /** Runs on a thread of its own, and gives up as soon as the node is {@code busy}. */
  public static void begin(BooleanSupplier busy) {
    Thread thread = new Thread(() -> new MemoryTransfer().runUnless(busy), "batsnet-warm-up");
    thread.setDaemon(true);
    // Asking a node that has stopped may throw. That is harmless, as nothing needs the result.
    thread.setUncaughtExceptionHandler(
        (unused, e) -> LoggerFactory.getLogger(WarmUp.class).debug("warm-up cut short", e));
    thread.start();
  }
}
