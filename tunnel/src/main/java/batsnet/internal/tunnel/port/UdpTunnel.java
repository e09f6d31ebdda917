package batsnet.internal.tunnel.port;

import batsnet.core.BadInputException;
import batsnet.internal.gf.Kernels;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.end.TunnelEnd;
import batsnet.internal.tunnel.end.TunnelSink;
import batsnet.internal.tunnel.end.TunnelSource;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.Supervisor;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Frame;
import batsnet.tunnel.Tunnel;
import batsnet.tunnel.TunnelStatus;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@link TunnelEnd} on UDP sockets. */
public final class UdpTunnel implements Tunnel {
  /** The tunnel whose handler runs on this thread, if any. */
  private static final ThreadLocal<@Nullable UdpTunnel> HANDLING = new ThreadLocal<>();

  private final Handover fromOtherHandlers = new Handover();
  private final List<LocalPort> ports = new CopyOnWriteArrayList<>();
  private final CompletableFuture<UdpEndpoint<TunnelEnd>> started = new CompletableFuture<>();
  private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
  private final Supplier<LocalPort> newPort;
  private final UdpEndpoint<TunnelEnd> endpoint;
  private final Supervisor<Void> supervisor;
  private final @Nullable InetSocketAddress localAddress;
  private final CompletableFuture<Running> running = new CompletableFuture<>();

  private record Running(TunnelEnd node, Workers workers) {}

  private UdpTunnel(
      SocketSettings sockets,
      EndpointKey key,
      int mtu,
      Supplier<LocalPort> newPort,
      BiFunction<LocalPort.Opener, NodeContext, TunnelEnd> newNode) {
    this.newPort = newPort;
    try {
      endpoint =
          UdpEndpoint.start(
              sockets,
              key.hopKey(),
              mtu,
              context -> {
                TunnelEnd node = newNode.apply(this::open, context);
                running.complete(new Running(node, context.workers()));
                return node;
              });
    } catch (RuntimeException e) {
      ports.forEach(LocalPort::close);
      started.completeExceptionally(e);
      throw e;
    }
    started.complete(endpoint);
    if (sockets.listen() != null) {
      localAddress = endpoint.localAddress();
    } else {
      localAddress = ports.get(0) instanceof UdpPort port ? port.address() : null;
    }
    supervisor = new Supervisor<>(this::run);
  }

  /** Opens the sockets, and starts a source with the one port that {@code newPort} makes. */
  public static Tunnel source(
      SocketSettings sockets,
      EndpointKey key,
      int mtu,
      TunnelSettings settings,
      Supplier<LocalPort> newPort) {
    return new UdpTunnel(
        sockets,
        key,
        mtu,
        newPort,
        (ports, context) -> new TunnelSource(settings, ports, key, Kernels.best(), context));
  }

  /** Opens the sockets, and starts a sink, which needs a port for each source. */
  public static Tunnel sink(
      SocketSettings sockets,
      EndpointKey key,
      Ordering ordering,
      String nodeName,
      Supplier<LocalPort> newPort) {
    // Open a port once now, so that a bad address fails at the start and not when a source comes.
    newPort.get().close();
    return new UdpTunnel(
        sockets,
        key,
        0,
        newPort,
        (ports, context) ->
            new TunnelSink(ordering, nodeName, ports, key, Kernels.best(), context));
  }

  @Override
  public Optional<InetSocketAddress> localAddress() {
    return Optional.ofNullable(localAddress);
  }

  @Override
  public void send(byte[] datagram) {
    if (datagram.length > Frame.MAX_DATAGRAM_BYTES) {
      throw new BadInputException(
          "a tunnel carries datagrams of at most " + Frame.MAX_DATAGRAM_BYTES + " bytes");
    }
    var copy = new LocalDatagram(datagram.clone(), System.nanoTime());
    UdpTunnel handling = HANDLING.get();
    if (handling == null) {
      endpoint.tell(end -> copy.offerTo(end::offer));
    } else if (handling == this) {
      copy.offerTo(running.join().node::offer);
    } else {
      handOver(copy);
    }
  }

  @Override
  public TunnelStatus status() {
    return endpoint.ask(TunnelEnd::status).plusDropped(fromOtherHandlers.dropped());
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return supervisor.stopped();
  }

  @Override
  public void close() {
    cancelled.complete(null);
    supervisor.join();
  }

  private LocalPort open(LocalPort.Intake fromProgram) {
    LocalPort port = newPort.get();
    ports.add(port);
    if (port instanceof UdpPort socket) {
      socket.start(datagrams -> pass(datagrams, fromProgram));
      return socket;
    }
    return datagram -> {
      // The program's handler runs on the node's thread, which cannot wait for itself.
      HANDLING.set(this);
      port.deliver(datagram);
    };
  }

  /** Does not wait for the node, whose own handler may be sending to the caller's tunnel. */
  private void handOver(LocalDatagram datagram) {
    if (endpoint.stopped().isDone()) {
      throw new IllegalStateException("the node is closed");
    }
    if (fromOtherHandlers.add(datagram)) {
      Running end = running.join();
      try {
        end.workers.submit(
            Workers.JobKind.IO,
            () -> fromOtherHandlers,
            from -> from.takeAll().forEach(each -> each.offerTo(end.node::offer)));
      } catch (RejectedExecutionException e) {
        throw new IllegalStateException("the node is closed", e);
      }
    }
  }

  /**
   * Gives datagrams to the node and waits until it has them, so that a flood stays in the socket's
   * buffer.
   */
  private void pass(List<LocalDatagram> datagrams, LocalPort.Intake fromProgram) {
    try {
      started.join().tell(end -> datagrams.forEach(each -> each.offerTo(fromProgram)));
    } catch (RuntimeException stopped) {
      // The node has stopped or crashed, which stopped() tells; this port is about to close.
    }
  }

  private @Nullable Void run() {
    try (endpoint) {
      endpoint.await(cancelled);
      endpoint.tell(TunnelEnd::finish);
    } finally {
      ports.forEach(LocalPort::close);
    }
    return null;
  }
}
