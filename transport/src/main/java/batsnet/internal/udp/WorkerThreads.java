package batsnet.internal.udp;

import batsnet.internal.transport.Workers;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;

/** The worker threads of a node, and the one queue by which anything gets back to its thread. */
final class WorkerThreads implements Workers, AutoCloseable {
  /** Far more than the jobs that a node's own limits let it have under way. */
  private static final int CAPACITY = 1024;

  private static final long IDLE_SECONDS = 10;

  // The "atomic" flavour needs no sun.misc.Unsafe, which newer JDKs warn about.
  private final Queue<Runnable> results = new MpscAtomicArrayQueue<>(CAPACITY);
  private final Map<JobKind, ThreadPoolExecutor> executors = new EnumMap<>(JobKind.class);
  private final DefaultThreadFactory ownIoThreads;
  private final Runnable wake;
  private final Consumer<Throwable> onBug;

  WorkerThreads(String threadName, Runnable wake, Consumer<Throwable> onBug) {
    this.wake = wake;
    this.onBug = onBug;
    ownIoThreads = new DefaultThreadFactory(threadName + "-store", true);
    for (JobKind kind : JobKind.values()) {
      executors.put(
          kind,
          new ThreadPoolExecutor(
              1,
              1,
              0,
              TimeUnit.SECONDS,
              new ArrayBlockingQueue<>(CAPACITY),
              new DefaultThreadFactory(threadName + "-" + kind, true)));
    }
  }

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    Objects.requireNonNull(executors.get(kind)).execute(() -> work(job, then));
  }

  @Override
  public Workers withOwnIoThread() {
    // Its one thread starts with the first job, and ends once it has been idle for a while.
    var own =
        new ThreadPoolExecutor(
            0, 1, IDLE_SECONDS, TimeUnit.SECONDS, new ArrayBlockingQueue<>(CAPACITY), ownIoThreads);
    return new Workers() {
      @Override
      public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
        Objects.requireNonNull(kind == JobKind.IO ? own : executors.get(kind))
            .execute(() -> work(job, then));
      }
    };
  }

  /** Has the node's thread run {@code result}. Any thread may call this. */
  void post(Runnable result) {
    if (!results.offer(result)) {
      throw new IllegalStateException("the node is too busy to answer");
    }
    wake.run();
  }

  /** For the node's thread alone. */
  void drain() {
    for (Runnable result = results.poll(); result != null; result = results.poll()) {
      result.run();
    }
  }

  /** Lets queued jobs finish, but does not wait: one may be reading a pipe that never closes. */
  @Override
  public void close() {
    executors.values().forEach(ThreadPoolExecutor::shutdown);
  }

  private <T> void work(Supplier<T> job, Consumer<T> then) {
    try {
      T result = job.get();
      post(() -> then.accept(result));
    } catch (RuntimeException | Error e) {
      onBug.accept(e);
    }
  }
}
