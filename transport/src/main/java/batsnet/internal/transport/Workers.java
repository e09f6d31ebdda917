package batsnet.internal.transport;

import java.util.function.Consumer;
import java.util.function.Supplier;

/** Where a node's slow work runs, so that it never holds up packets. */
public interface Workers {
  /** Each lane runs its jobs in order. There are two so that a stuck disk stops no decoding. */
  enum Lane {
    COMPUTE,
    IO
  }

  /**
   * Runs {@code job} elsewhere, and then {@code then} on the node's thread, never within this call.
   * The caller keeps the number of its unfinished jobs small.
   */
  <T> void submit(Lane lane, Supplier<T> job, Consumer<T> then);

  /** These workers with a new I/O lane, whose jobs wait for no others. It needs no closing. */
  default Workers withOwnIoLane() {
    return this;
  }

  /** The same as {@link #submit} for a job with no result. */
  default void run(Lane lane, Runnable job, Runnable then) {
    submit(
        lane,
        () -> {
          job.run();
          return then;
        },
        Runnable::run);
  }
}
