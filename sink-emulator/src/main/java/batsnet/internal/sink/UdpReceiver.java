package batsnet.internal.sink;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.udp.Supervisor;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.TransferState;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverListener;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link SinkNode} on UDP sockets. */
final class UdpReceiver implements Receiver, Mapped {
  private static final Logger LOG = LoggerFactory.getLogger(UdpReceiver.class);

  /** How long a stop waits for a write or a listener, either of which may block for ever. */
  private static final long STOP_SECONDS = 10;

  /** Opens sockets and starts a node on them, alone or beside a tunnel's. */
  interface Housing {
    Housed start(Function<NodeContext, SinkNode> newNode);
  }

  /** The endpoint that runs a node, and what stops that. */
  record Housed(UdpEndpoint<?> endpoint, Runnable stop) implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  private final boolean once;
  private final Housed housed;
  private final UdpEndpoint<?> endpoint;
  private final SinkNode node;
  private final CompletableFuture<TransferState> firstTransfer = new CompletableFuture<>();
  private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
  private final Supervisor<Void> supervisor;

  /** Opens the sockets and starts. {@code folder} is that of the store, or null for a stream. */
  UdpReceiver(
      Store store,
      @Nullable Path folder,
      Housing housing,
      EndpointKey key,
      SinkSettings settings,
      ReceiverListener listener) {
    once = settings.once();
    SinkObserver observer =
        new SinkObserver() {
          @Override
          public void progressed(Progress progress) {
            listener.progressed(progress);
          }

          @Override
          public void stored(Store.Stored stored, Progress progress) {
            listener.received(new Delivery(folder, stored, progress));
          }

          @Override
          public void failed(Progress last) {
            listener.failed(last);
          }

          @Override
          public void parted(TransferState verdict) {
            firstTransfer.complete(verdict);
          }
        };
    Codec codec = new Codec(Kernels.best());
    var made = new CompletableFuture<SinkNode>();
    housed =
        housing.start(
            context -> {
              made.complete(new SinkNode(store, settings, observer, key, codec, context));
              return made.join();
            });
    endpoint = housed.endpoint();
    node = made.join();
    supervisor = new Supervisor<>(this::run);
  }

  @Override
  public InetSocketAddress localAddress() {
    return endpoint.localAddress();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return supervisor.stopped();
  }

  @Override
  public void await() throws TransferException, InterruptedException {
    supervisor.await();
  }

  @Override
  public <T> T askMapper(Function<Mapper, T> question) {
    return endpoint.askMapper(question);
  }

  @Override
  public void cancel() {
    cancelled.complete(null);
  }

  @Override
  public void close() {
    cancel();
    supervisor.join();
  }

  private @Nullable Void run() throws TransferException {
    boolean blocked;
    try (housed) {
      endpoint.tell(any -> node.warmUp());
      CompletableFuture<?> end =
          once ? CompletableFuture.anyOf(firstTransfer, cancelled) : cancelled;
      endpoint.await(end);
      blocked =
          endpoint.await(
              endpoint
                  .ask(any -> node.stop())
                  .thenApply(done -> false)
                  .completeOnTimeout(true, STOP_SECONDS, TimeUnit.SECONDS));
    }
    if (blocked) {
      LOG.warn("stopping without a write that has not returned for {}s", STOP_SECONDS);
      firstTransfer.complete(TransferState.ABANDONED);
    }
    if (once) {
      requireDelivery();
    }
    return null;
  }

  private void requireDelivery() throws TransferException {
    if (!firstTransfer.isDone()) {
      throw new TransferException(Reason.CANCELLED, "stopped before a transfer came");
    }
    TransferState state = firstTransfer.join();
    if (state == TransferState.ABANDONED && cancelled.isDone()) {
      throw new TransferException(Reason.CANCELLED, state.meaning());
    }
    if (state != TransferState.DELIVERED) {
      throw new TransferException(state.failureReason(), state.meaningAtSink());
    }
  }
}
