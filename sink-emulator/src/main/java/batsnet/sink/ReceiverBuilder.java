package batsnet.sink;

import batsnet.core.BadInputException;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.sink.UdpReceiver;
import batsnet.internal.sink.folder.FolderStore;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.UdpPort;
import batsnet.internal.tunnel.UdpTunnel;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.Ranges;
import batsnet.tunnel.Tunnel;
import io.netty.channel.ChannelHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a sink needs to start. The methods mirror the flags of {@code batsnet receive}. A value that
 * cannot be used is refused with {@link BadInputException}, and so is a port that is taken.
 */
public final class ReceiverBuilder {
  private InetSocketAddress listen = new InetSocketAddress(SocketSettings.DEFAULT_PORT);
  private @Nullable InetAddress group;
  private @Nullable String interfaceName;
  private @Nullable ChannelHandler interceptor;
  private @Nullable EndpointKey key;
  private Duration timeout = Duration.ofSeconds(60);
  private @Nullable String name;
  private boolean once;
  private ReceiverListener listener = received -> {};
  private Ordering ordering = Ordering.ORDERED;

  ReceiverBuilder() {}

  /** Where packets arrive; port 7700 on every interface unless this is called. */
  public ReceiverBuilder listen(InetSocketAddress address) {
    if (address.isUnresolved()) {
      throw new BadInputException("unknown host '" + address.getHostString() + "'");
    }
    listen = address;
    return this;
  }

  /** A multicast group to join. */
  public ReceiverBuilder group(InetAddress group) {
    this.group = group;
    return this;
  }

  /** The interface for multicast, which need not be up yet. */
  public ReceiverBuilder networkInterface(String name) {
    interfaceName = name;
    return this;
  }

  /** Reads the {@code endpoint.key} that {@code batsnet keygen} wrote. */
  public ReceiverBuilder key(Path file) {
    key = EndpointKey.read(file);
    return this;
  }

  /** Runs without a key, for nodes that do the same. Anyone on the network can then send to it. */
  public ReceiverBuilder insecure() {
    key = EndpointKey.insecure();
    return this;
  }

  /** How long a silent source keeps its transfer; 60 s unless this is called. */
  public ReceiverBuilder timeout(Duration timeout) {
    this.timeout = Ranges.timeout(timeout);
    return this;
  }

  /** What sources call this sink, in up to 47 characters of ASCII; the host's name by default. */
  public ReceiverBuilder name(String name) {
    if (!name.matches("[ -~]{1," + Greeting.MAX_NAME_BYTES + "}")) {
      throw new BadInputException(
          "a sink's name has 1 to " + Greeting.MAX_NAME_BYTES + " characters of ASCII");
    }
    this.name = name;
    return this;
  }

  /** Takes one transfer, and stops with its result. */
  public ReceiverBuilder once() {
    once = true;
    return this;
  }

  /** Who is told of each transfer. */
  public ReceiverBuilder listener(ReceiverListener listener) {
    this.listener = listener;
    return this;
  }

  /** Delivers a tunnel's datagrams as soon as they are known, without waiting for earlier ones. */
  public ReceiverBuilder unordered() {
    ordering = Ordering.UNORDERED;
    return this;
  }

  /** For tests that emulate loss, and not supported API: sees each datagram that arrives, first. */
  public ReceiverBuilder interceptor(@Nullable ChannelHandler handler) {
    interceptor = handler;
    return this;
  }

  /** Starts to store transfers in a folder, which is made if need be. Nothing there is replaced. */
  public Receiver receive(Path folder) {
    return start(() -> new FolderStore(folder));
  }

  /**
   * Starts to write one transfer to a stream as it is verified, and closes the stream if it is
   * whole.
   */
  public Receiver receive(OutputStream stream) {
    return start(() -> new StreamStore(stream));
  }

  /**
   * Starts the far end of tunnels, which delivers to a UDP address. What the program there sends
   * back returns through the tunnel that it answers.
   */
  public Tunnel tunnel(InetSocketAddress program) {
    if (program.isUnresolved()) {
      throw new BadInputException("unknown host '" + program.getHostString() + "'");
    }
    return UdpTunnel.sink(sockets(), requireKey(), ordering, () -> UdpPort.sendingTo(program));
  }

  /**
   * Starts the far end of tunnels. {@code datagrams} gets what comes out, on the tunnel's own
   * thread, and must not block.
   */
  public Tunnel tunnel(Consumer<byte[]> datagrams) {
    return UdpTunnel.sink(sockets(), requireKey(), ordering, () -> datagrams::accept);
  }

  /** Java's own way to find it asks DNS, which can take seconds on a host with no network. */
  private static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return "sink";
    }
  }

  private SocketSettings sockets() {
    return new SocketSettings(listen, group, List.of(), interfaceName, interceptor);
  }

  private EndpointKey requireKey() {
    if (key == null) {
      throw new BadInputException("a sink needs a key: call key(), or insecure() to do without");
    }
    return key;
  }

  private Receiver start(Supplier<Store> newStore) {
    EndpointKey key = requireKey();
    SocketSettings sockets = sockets();
    Store store = newStore.get();
    var settings =
        new SinkSettings(
            once || store.isStream(), timeout, false, name != null ? name : hostName());
    return new UdpReceiver(store, sockets, key, settings, listener);
  }
}
