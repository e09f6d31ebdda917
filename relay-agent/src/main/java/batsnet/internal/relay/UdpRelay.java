package batsnet.internal.relay;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.Mapper;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.Supervisor;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.HopKey;
import batsnet.relay.RelaySettings;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link RelayNode} on UDP sockets. */
public final class UdpRelay implements MonitoredRelay {
  private static final Logger LOG = LoggerFactory.getLogger(UdpRelay.class);

  private final UdpEndpoint<RelayNode> endpoint;
  private final String nodeName;
  private final List<InetSocketAddress> destinations;
  private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
  private final Supervisor<Void> supervisor;

  /** Opens the sockets and starts. */
  public UdpRelay(
      SocketSettings sockets, HopKey key, String nodeName, int hop, RelaySettings settings) {
    this.nodeName = nodeName;
    destinations = sockets.to();
    Kernel kernel = Kernels.best();
    endpoint =
        UdpEndpoint.start(
            sockets, key, 0, context -> new RelayNode(settings, hop, nodeName, kernel, context));
    supervisor = new Supervisor<>(this::run);
  }

  /** What other nodes call this relay. */
  public String nodeName() {
    return nodeName;
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return supervisor.stopped();
  }

  @Override
  public InetSocketAddress localAddress() {
    return endpoint.localAddress();
  }

  @Override
  public List<InetSocketAddress> destinations() {
    return destinations;
  }

  @Override
  public RelaySnapshot status() {
    return endpoint.ask(RelayNode::status);
  }

  @Override
  public void change(UnaryOperator<RelaySettings> change) {
    RelaySettings changed =
        endpoint.ask(
            node -> {
              node.change(Objects.requireNonNull(change.apply(node.settings())));
              return node.settings();
            });
    LOG.info("now at {}", changed);
  }

  @Override
  public <T> T askMapper(Function<Mapper, T> question) {
    return endpoint.askMapper(question);
  }

  @Override
  public void close() {
    cancelled.complete(null);
    supervisor.join();
  }

  private @Nullable Void run() {
    try (endpoint) {
      endpoint.await(cancelled);
    }
    return null;
  }
}
