package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.HopKey;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node at work on UDP sockets, on a thread of its own. All methods are thread-safe. */
public final class UdpEndpoint<N extends Node> implements Mapped, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UdpEndpoint.class);
  private static final long UPKEEP_MS = 1000;

  private final Sockets sockets;
  private final LinuxHost host;
  private final WorkerThreads workers = new WorkerThreads("batsnet", this::wake, this::crash);
  private final ScheduledExecutorService upkeep =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("batsnet-upkeep", true));
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final List<Destination> destinations = new ArrayList<>();
  private final N node;
  private final Mapper mapper;
  private final UdpDriver driver;
  private @Nullable Listener listener;

  private UdpEndpoint(SocketSettings settings, HopKey key, Function<NodeContext, N> newNode) {
    host = new LinuxHost(settings);
    sockets = new Sockets("batsnet", settings.interceptor());
    try {
      LocalHost told = Objects.requireNonNullElse(settings.emulatedHost(), host);
      NodeContext context = new NodeContext(new SecureRandom(), workers, told, System.nanoTime());
      node = newNode.apply(context);
      Endpoint<N> endpoint = new Endpoint<>(context, key, node);
      mapper = endpoint.mapper();
      driver = new UdpDriver(endpoint, sockets, workers, this::crash);
    } catch (RuntimeException | Error e) {
      release();
      throw e;
    }
  }

  /**
   * Opens the sockets and starts the node.
   *
   * @param mtu the size of the IP packets that the node will make, or 0 if it cannot know
   * @throws BadInputException if the port is taken, or an interface cannot carry {@code mtu}
   */
  public static <N extends Node> UdpEndpoint<N> start(
      SocketSettings settings, HopKey key, int mtu, Function<NodeContext, N> newNode) {
    UdpEndpoint<N> endpoint = new UdpEndpoint<>(settings, key, newNode);
    try {
      endpoint.connect(settings, mtu);
    } catch (RuntimeException e) {
      endpoint.close();
      throw e;
    }
    return endpoint;
  }

  /** The address that the node listens on, with the port that it got. */
  public InetSocketAddress localAddress() {
    return Objects.requireNonNull(listener, "a source does not listen").address();
  }

  /**
   * Asks the node a question on its own thread, and waits for the answer.
   *
   * @throws IllegalStateException if the node is closed, or has crashed, which is then the cause
   */
  public <T> T ask(Function<N, T> question) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    if (!stopped.isDone()) {
      answer.completeAsync(() -> question.apply(node), workers::post);
    }
    awaitOrStop(answer);
    if (!answer.isDone() && stopped.isCompletedExceptionally()) {
      Throwable bug = stopped.handle((nothing, failure) -> failure).join();
      throw new IllegalStateException("the node has stopped", bug);
    }
    return await(answer);
  }

  @Override
  public <T> T askMapper(Function<Mapper, T> question) {
    return ask(any -> question.apply(mapper));
  }

  /** Has the node do something on its own thread, and waits until it has. */
  public void tell(Consumer<N> order) {
    ask(
        node -> {
          order.accept(node);
          return true;
        });
  }

  /**
   * Waits for a result of the node's, and throws if the endpoint stops first: after a crash, what
   * caused it.
   */
  public <T> T await(CompletableFuture<T> result) {
    awaitOrStop(result);
    try {
      if (!result.isDone()) {
        stopped.join();
        throw new IllegalStateException("the node is closed");
      }
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Completes when the endpoint is closed, and fails if a bug stops the node and closes it. */
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  @Override
  public void close() {
    stopped.complete(null);
    driver.stop();
    release();
  }

  private void release() {
    upkeep.shutdownNow();
    sockets.close();
    host.close();
    workers.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // refresh() reports its own failures.
  private void connect(SocketSettings settings, int mtu) {
    if (settings.sendPort() != 0) {
      sockets.requireFree(settings.sendPort());
    }
    for (InetSocketAddress to : settings.to()) {
      Destination destination = new Destination(to, settings, sockets, driver);
      destination.refresh(node.bitsPerSecond());
      requireMtu(destination, mtu);
      destinations.add(destination);
    }
    sockets.loop().execute(() -> driver.sendTo(destinations));
    host.refresh();
    if (settings.listen() != null) {
      listener = new Listener(settings.listen(), settings, sockets, driver);
      listener.refresh();
      settings.listenWarning().ifPresent(LOG::warn);
      for (String name : settings.monitors()) {
        host.add(new Monitor(name, listener.address().getPort(), settings, sockets, driver));
      }
    }
    wake();
    upkeep.scheduleWithFixedDelay(this::refresh, UPKEEP_MS, UPKEEP_MS, TimeUnit.MILLISECONDS);
  }

  private void awaitOrStop(CompletableFuture<?> result) {
    CompletableFuture.anyOf(result, stopped).handle((value, error) -> true).join();
  }

  private static void requireMtu(Destination destination, int mtu) {
    Destination.Egress egress = destination.egress();
    if (egress != null && mtu > egress.mtu()) {
      throw new BadInputException(
          "--mtu %d is more than %s carries; use %d or less"
              .formatted(mtu, egress.interfaceName(), egress.mtu()));
    }
  }

  private void refresh() {
    try {
      host.refresh();
      if (listener != null) {
        listener.refresh();
      }
      destinations.forEach(destination -> destination.refresh(node.bitsPerSecond()));
    } catch (RuntimeException | Error e) {
      crash(e);
    }
  }

  private void wake() {
    try {
      sockets.loop().execute(driver::turn);
    } catch (RejectedExecutionException e) {
      // Only a closed endpoint refuses, and then this changes nothing.
      crash(e);
    }
  }

  /** A node in an unknown state must fall silent, or its peers would wait for it without end. */
  @SuppressWarnings("FutureReturnValueIgnored") // This may be the event loop, which cannot wait.
  private void crash(Throwable bug) {
    driver.stop();
    if (stopped.completeExceptionally(bug)) {
      LOG.error("the node has stopped", bug);
      upkeep.shutdownNow();
      sockets.shutDown();
      workers.close();
    }
  }
}
