package batsnet.internal.cli.command;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets a command end in its own way, and with its own status, on SIGTERM, SIGHUP or Ctrl-C. */
public final class Signals {
  /** How long a command has to clear up; a stuck disk must not keep it alive. */
  private static final long GRACE_SECONDS = 5;

  private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

  private Signals() {}

  /** Does {@code work}. A signal meanwhile runs {@code stop}, which must make it return. */
  static <T> T during(Supplier<T> work, Runnable stop) {
    Thread hook = new Thread(() -> stopAndHalt(stop));
    Runtime.getRuntime().addShutdownHook(hook);
    Hangup.watch();
    try {
      return work.get();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException signalled) {
        // The hook is running, and waits for the status.
      }
    }
  }

  /** Waits until a node has stopped, well or badly. A signal meanwhile runs {@code cancel}. */
  static void awaitStop(CompletableFuture<?> stopped, Runnable cancel) {
    awaitStop(() -> {}, stopped, cancel);
  }

  /**
   * Waits as above, and runs {@code announce} once signals are handled, so that whoever reads the
   * announcement may signal at once.
   */
  static void awaitStop(Runnable announce, CompletableFuture<?> stopped, Runnable cancel) {
    during(
        () -> {
          announce.run();
          return stopped.handle((result, failure) -> true).join();
        },
        cancel);
  }

  /**
   * Ends the process. If a signal is being handled, this blocks, and the shutdown hook exits with
   * the status.
   */
  public static void exit(int status) {
    STATUS.complete(status);
    System.exit(status);
  }

  private static void stopAndHalt(Runnable stop) {
    new Thread(stop).start();
    int status = STATUS.completeOnTimeout(1, GRACE_SECONDS, TimeUnit.SECONDS).join();
    Runtime.getRuntime().halt(status == 0 && Hangup.wasReceived() ? Hangup.STATUS : status);
  }
}
