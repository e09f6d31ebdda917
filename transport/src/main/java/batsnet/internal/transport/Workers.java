package batsnet.internal.transport;

import java.util.function.Consumer;
import java.util.function.Supplier;

/** Where a node's slow work runs, so that it never holds up packets. */
public interface Workers {
  /** Jobs of one kind run in order. Each kind has a thread, so a stuck disk stops no decoding. */
  enum JobKind {
    COMPUTE,
    IO
  }

  /**
   * Runs {@code job} elsewhere, and then {@code then} on the node's thread, never within this call.
   * The caller keeps the number of its unfinished jobs small.
   */
  <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then);

  /** These workers with a new I/O thread, whose jobs wait for no others. It needs no closing. */
  default Workers withOwnIoThread() {
    return this;
  }

  /** The same as {@link #submit} for a job with no result. */
  default void run(JobKind kind, Runnable job, Runnable then) {
    submit(
        kind,
        () -> {
          job.run();
          return then;
        },
        Runnable::run);
  }
}
