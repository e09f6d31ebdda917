package batsnet.internal.warmup;

import batsnet.internal.transport.Workers;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Workers with no threads: jobs wait until the node's own thread runs them. */
final class JobQueue implements Workers {
  private final Queue<Runnable> jobs = new ArrayDeque<>();

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    jobs.add(() -> then.accept(job.get()));
  }

  void runAll() {
    while (!jobs.isEmpty()) {
      jobs.remove().run();
    }
  }
}
