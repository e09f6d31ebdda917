package batsnet.internal.tunnel.port;

import batsnet.core.BadInputException;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.SentStream;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.end.SharedSink;
import batsnet.internal.tunnel.end.TunnelEnd;
import batsnet.internal.tunnel.end.TunnelSink;
import batsnet.internal.tunnel.end.TunnelSnapshot;
import batsnet.internal.tunnel.end.TunnelSource;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.Supervisor;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import batsnet.tunnel.TunnelStatus;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link TunnelEnd} on UDP sockets. */
public final class UdpTunnel implements Tunnel, Mapped {
  private final NodeThread thread = new NodeThread();
  private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
  private final List<String> names;
  private final boolean isSink;
  private final Ports ports;
  private final UdpEndpoint<TunnelEnd> endpoint;
  private final List<LocalPort.Intake> intakes = new ArrayList<>();
  private final Supervisor<Void> supervisor;
  private volatile Runnable closing = this::stop;

  /** {@code newNode} opens the ports that it needs at once, and returns what makes the node. */
  private UdpTunnel(
      Role role,
      SocketSettings sockets,
      EndpointKey key,
      int mtu,
      List<StreamSettings> streams,
      Function<Ports, Function<NodeContext, TunnelEnd>> newNode) {
    names = streams.stream().map(StreamSettings::name).toList();
    isSink = role == Role.SINK;
    ports = new Ports(thread, key, cancelled::completeExceptionally);
    try {
      Function<NodeContext, TunnelEnd> withPorts = newNode.apply(ports);
      endpoint =
          UdpEndpoint.start(
              sockets,
              key.hopKey(),
              mtu,
              context -> {
                thread.useWorkers(context.workers());
                TunnelEnd node = withPorts.apply(context);
                IntStream.range(0, streams.size()).mapToObj(node::intake).forEach(intakes::add);
                return node;
              });
    } catch (RuntimeException e) {
      thread.failedToStart(e);
      ports.close();
      throw e;
    }
    thread.started(endpoint);
    ports.keepUpToDate();
    supervisor = new Supervisor<>(this::run);
  }

  /** Opens the sockets, and starts a source. */
  public static Tunnel source(
      SocketSettings sockets,
      EndpointKey key,
      int mtu,
      TunnelSettings settings,
      List<? extends NamedStream> given) {
    List<StreamSettings> streams = StreamSettings.check(given, Role.SOURCE);
    return new UdpTunnel(
        Role.SOURCE,
        sockets,
        key,
        mtu,
        streams,
        ports -> {
          List<SentStream> sent =
              streams.stream().map(each -> ports.forSource(each, settings.deadline())).toList();
          return context -> new TunnelSource(settings, sent, key, Kernels.best(), context);
        });
  }

  /**
   * Opens the sockets, and starts a sink. {@code files}, if given, makes a sink of files that
   * shares them.
   */
  public static UdpTunnel sink(
      SocketSettings sockets,
      EndpointKey key,
      String nodeName,
      List<? extends NamedStream> given,
      @Nullable Function<NodeContext, ? extends Node> files) {
    List<StreamSettings> streams = StreamSettings.check(given, Role.SINK);
    return new UdpTunnel(
        Role.SINK,
        sockets,
        key,
        0,
        streams,
        ports -> {
          List<TakenStream> taken = streams.stream().map(ports::forSink).toList();
          return context -> {
            var tunnels = new TunnelSink(nodeName, taken, key, Kernels.best(), context);
            return files == null ? tunnels : new SharedSink(tunnels, files.apply(context));
          };
        });
  }

  /** For the sink of files that shares it. */
  public UdpEndpoint<?> endpoint() {
    return endpoint;
  }

  /** Has {@link #close} run {@code orderly}, which must end by calling {@link #stop}. */
  public void closeBy(Runnable orderly) {
    closing = orderly;
  }

  /** Stops the node, and waits until it has. */
  public void stop() {
    cancelled.complete(null);
    supervisor.join();
  }

  @Override
  public Optional<InetSocketAddress> localAddress() {
    return localAddress(names.get(0));
  }

  @Override
  public Optional<InetSocketAddress> localAddress(String stream) {
    String name = names.get(indexOf(stream));
    return isSink ? Optional.of(endpoint.localAddress()) : ports.addressOf(name);
  }

  @Override
  public void send(byte[] datagram) {
    send(StreamName.NONE, datagram);
  }

  @Override
  public void send(String stream, byte[] datagram) {
    thread.send(datagram, intakes.get(indexOf(stream)));
  }

  @Override
  public TunnelSnapshot status() {
    return endpoint.ask(TunnelEnd::status).plusDropped(thread.dropped());
  }

  @Override
  public TunnelStatus status(String stream) {
    return status().streams().get(indexOf(stream));
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return supervisor.stopped();
  }

  @Override
  public <T> T askMapper(Function<Mapper, T> question) {
    return endpoint.askMapper(question);
  }

  @Override
  public void close() {
    closing.run();
  }

  private int indexOf(String stream) {
    int index = names.indexOf(stream);
    if (index < 0) {
      throw new BadInputException(
          "this end lacks " + StreamName.describe(stream) + "; it has " + StreamName.list(names));
    }
    return index;
  }

  private @Nullable Void run() {
    try (ports;
        endpoint) {
      endpoint.await(cancelled);
      endpoint.tell(TunnelEnd::finish);
    }
    return null;
  }
}
