package batsnet.internal.relay;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopKey;
import batsnet.relay.RelaySettings;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link RelayNode} on UDP sockets. */
public final class UdpRelay implements MonitoredRelay {
  private static final Logger LOG = LoggerFactory.getLogger(UdpRelay.class);

  private final UdpEndpoint<RelayNode> endpoint;
  private final List<InetSocketAddress> destinations;

  /** Opens the sockets and starts. */
  public UdpRelay(SocketSettings sockets, HopKey key, RelaySettings settings) {
    this(sockets, key, Hop.FIRST_RELAY, settings);
  }

  /** The same for a later hop of a chain. */
  public UdpRelay(SocketSettings sockets, HopKey key, int hop, RelaySettings settings) {
    destinations = sockets.to();
    Kernel kernel = Kernels.best();
    endpoint =
        UdpEndpoint.start(
            sockets, key, 0, context -> new RelayNode(settings, hop, kernel, context));
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return endpoint.stopped().copy();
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
  public void close() {
    endpoint.close();
  }
}
