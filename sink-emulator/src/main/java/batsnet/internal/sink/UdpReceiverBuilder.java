package batsnet.internal.sink;

import batsnet.core.BadInputException;
import batsnet.internal.sink.folder.FolderStore;
import batsnet.internal.sink.folder.Layout;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.port.StreamSettings;
import batsnet.internal.tunnel.port.UdpTunnel;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Ranges;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverBuilder;
import batsnet.sink.ReceiverListener;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import io.netty.channel.ChannelHandler;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks settings, and starts a {@link UdpReceiver} or the far end of a tunnel with them. */
public final class UdpReceiverBuilder implements ReceiverBuilder {
  private final @Nullable ChannelHandler interceptor;
  private InetSocketAddress listen = new InetSocketAddress(SocketSettings.DEFAULT_PORT);
  private @Nullable InetAddress group;
  private @Nullable String interfaceName;
  private final List<String> monitors = new ArrayList<>();
  private @Nullable EndpointKey key;
  private Duration timeout = Duration.ofSeconds(60);
  private @Nullable String name;
  private boolean once;
  private Layout layout = Layout.PLAIN;
  private @Nullable ReceiverListener listener;
  private Ordering ordering = Ordering.ORDERED;

  /** {@code interceptor} sees each datagram before the node does, to emulate loss. */
  public UdpReceiverBuilder(@Nullable ChannelHandler interceptor) {
    this.interceptor = interceptor;
  }

  @Override
  public ReceiverBuilder listen(InetSocketAddress address) {
    listen = address;
    return this;
  }

  @Override
  public ReceiverBuilder group(InetAddress group) {
    this.group = group;
    return this;
  }

  @Override
  public ReceiverBuilder networkInterface(String name) {
    interfaceName = name;
    return this;
  }

  @Override
  public ReceiverBuilder overhear(String monitor) {
    monitors.add(monitor);
    return this;
  }

  @Override
  public ReceiverBuilder key(Path file) {
    key = EndpointKey.read(file);
    return this;
  }

  @Override
  public ReceiverBuilder insecure() {
    key = EndpointKey.insecure();
    return this;
  }

  @Override
  public ReceiverBuilder timeout(Duration timeout) {
    this.timeout = Ranges.timeout(timeout);
    return this;
  }

  @Override
  public ReceiverBuilder name(String name) {
    this.name = NodeName.check(name);
    return this;
  }

  @Override
  public ReceiverBuilder once() {
    once = true;
    return this;
  }

  @Override
  public ReceiverBuilder bySource() {
    layout = new Layout(true, layout.replace());
    return this;
  }

  @Override
  public ReceiverBuilder replace() {
    layout = new Layout(layout.bySource(), true);
    return this;
  }

  @Override
  public ReceiverBuilder listener(ReceiverListener listener) {
    this.listener = listener;
    return this;
  }

  @Override
  public ReceiverBuilder unordered() {
    ordering = Ordering.UNORDERED;
    return this;
  }

  @Override
  public Receiver receive(Path folder) {
    return start(() -> new FolderStore(folder, layout), folder);
  }

  @Override
  public Receiver receive(OutputStream stream) {
    return start(() -> new StreamStore(stream), null);
  }

  @Override
  public Tunnel tunnel(InetSocketAddress program) {
    if (program.isUnresolved()) {
      throw new BadInputException("unknown host '" + program.getHostString() + "'");
    }
    return tunnel(List.of(NamedStream.udp(StreamName.NONE, program)));
  }

  @Override
  public Tunnel tunnel(Consumer<byte[]> datagrams) {
    return tunnel(
        List.of(
            NamedStream.handler(
                StreamName.NONE, (source, datagram) -> datagrams.accept(datagram))));
  }

  @Override
  public Tunnel tunnel(List<NamedStream> streams) {
    refuseWhatNeedsTransfers();
    return UdpTunnel.sink(sockets(), requireKey(), ownName(), inOrder(streams), null);
  }

  @Override
  public Receiver receive(Path folder, List<NamedStream> streams) {
    if (once) {
      throw new BadInputException(
          "once() does not go with streams, which run until they are stopped");
    }
    StreamSettings.check(streams, Role.SINK);
    SocketSettings sockets = sockets();
    EndpointKey key = requireKey();
    return SharedReceiver.start(
        files -> UdpTunnel.sink(sockets, key, ownName(), inOrder(streams), files),
        housing -> start(new FolderStore(folder, layout), folder, housing));
  }

  private List<NamedStream> inOrder(List<NamedStream> streams) {
    return ordering == Ordering.ORDERED
        ? streams
        : streams.stream().map(NamedStream::unordered).toList();
  }

  private String ownName() {
    return name != null ? name : NodeName.ofHost(Role.SINK);
  }

  private SocketSettings sockets() {
    return new SocketSettings(listen, group, List.of(), interfaceName, interceptor)
        .withMonitors(monitors);
  }

  private EndpointKey requireKey() {
    if (key == null) {
      throw new BadInputException("a sink needs a key: call key(), or insecure() to do without");
    }
    return key;
  }

  /**
   * Refuses {@link #once} and {@link #listener} for a tunnel. It has no transfers, so a program
   * would wait for one for ever.
   */
  private void refuseWhatNeedsTransfers() {
    if (once || listener != null) {
      throw new BadInputException(
          (once ? "once()" : "listener()") + " does not go with a tunnel, which has no transfers");
    }
  }

  private Receiver start(Supplier<Store> newStore, @Nullable Path folder) {
    EndpointKey key = requireKey();
    SocketSettings sockets = sockets();
    return start(
        newStore.get(),
        folder,
        newNode -> {
          UdpEndpoint<SinkNode> endpoint = UdpEndpoint.start(sockets, key.hopKey(), 0, newNode);
          return new UdpReceiver.Housed(endpoint, endpoint::close);
        });
  }

  private UdpReceiver start(Store store, @Nullable Path folder, UdpReceiver.Housing housing) {
    var settings = new SinkSettings(once || store.isStream(), timeout, false, ownName());
    return new UdpReceiver(
        store,
        folder,
        housing,
        requireKey(),
        settings,
        listener != null ? listener : received -> {});
  }
}
