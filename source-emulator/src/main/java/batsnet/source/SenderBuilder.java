package batsnet.source;

import batsnet.core.BadInputException;
import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.source.Input;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.StreamInput;
import batsnet.internal.source.TreeInput;
import batsnet.internal.source.UdpSender;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.UdpPort;
import batsnet.internal.tunnel.UdpTunnel;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Ranges;
import batsnet.tunnel.Tunnel;
import io.netty.channel.ChannelHandler;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a source needs to start. The methods mirror the flags of {@code batsnet send}, and one
 * builder can start any number of sources. A value that cannot be used is refused with {@link
 * BadInputException}.
 */
public final class SenderBuilder {
  private final List<InetSocketAddress> to = new ArrayList<>();
  private @Nullable String interfaceName;
  private @Nullable ChannelHandler interceptor;
  private @Nullable EndpointKey key;
  private @Nullable String name;
  private int sendPort;
  private long bitsPerSecond = CongestionControl.NO_CAP;
  private int batchSize = 16;
  private int sinks = 1;
  private boolean preserve;
  private int mtu = 1280;
  private Duration timeout = Duration.ofSeconds(30);
  private Duration deadline = TunnelSettings.DEFAULT_DEADLINE;

  SenderBuilder() {}

  /** Adds an address that gets a copy of each packet: a node, a broadcast address or a group. */
  public SenderBuilder to(InetSocketAddress address) {
    to.add(address);
    return this;
  }

  /** The interface for multicast and 255.255.255.255, which need not be up yet. */
  public SenderBuilder networkInterface(String name) {
    interfaceName = name;
    return this;
  }

  /** The port to send from, for a firewall's sake; any free one unless this is called. */
  public SenderBuilder port(int port) {
    sendPort = port;
    return this;
  }

  /** Reads the {@code endpoint.key} that {@code batsnet keygen} wrote. */
  public SenderBuilder key(Path file) {
    key = EndpointKey.read(file);
    return this;
  }

  /**
   * Runs without a key, for nodes that do the same. Anyone on the network can then read and forge.
   */
  public SenderBuilder insecure() {
    key = EndpointKey.insecure();
    return this;
  }

  /** Caps all that is sent, headers and copies included. Below that, the source finds its rate. */
  public SenderBuilder rate(long bitsPerSecond) {
    this.bitsPerSecond = Ranges.rate(bitsPerSecond);
    return this;
  }

  /** Packets per batch, 4 to 64; 16 unless this is called. */
  public SenderBuilder batchSize(int packets) {
    batchSize = Ranges.batchSize(packets);
    return this;
  }

  /** The size of each IP packet, 576 to 9000; 1280 unless this is called. */
  public SenderBuilder mtu(int bytes) {
    mtu = Ranges.mtu(bytes);
    return this;
  }

  /** How long to go without news from the sink before giving up; 30 s unless this is called. */
  public SenderBuilder timeout(Duration timeout) {
    this.timeout = Ranges.timeout(timeout);
    return this;
  }

  /** The name to store the content under, in place of a file's own, or "stream" for a stream. */
  public SenderBuilder name(String name) {
    if (Utf8Paths.bytes(name).length > Manifest.MAX_NAME_BYTES) {
      throw new BadInputException(
          "a name has at most " + Manifest.MAX_NAME_BYTES + " bytes; give a shorter --name");
    }
    this.name = name;
    return this;
  }

  /**
   * How many sinks must confirm, 1 to 16; 1 unless this is called. All that answer get the content.
   */
  public SenderBuilder sinks(int count) {
    if (count < 1 || count > Limits.MAX_SINKS) {
      throw new BadInputException(
          "a source takes 1 to " + Limits.MAX_SINKS + " sinks, not " + count);
    }
    sinks = count;
    return this;
  }

  /** Keeps the mode and modification time of loose files, as is always done within folders. */
  public SenderBuilder preserve() {
    preserve = true;
    return this;
  }

  /** The longest that a tunnel's datagram may take, 5 ms to 10 s; 100 ms unless this is called. */
  public SenderBuilder deadline(Duration deadline) {
    this.deadline = Ranges.deadline(deadline);
    return this;
  }

  /** For tests that emulate loss, and not supported API: sees each datagram that arrives, first. */
  public SenderBuilder interceptor(@Nullable ChannelHandler handler) {
    interceptor = handler;
    return this;
  }

  /** Starts to send a file or a folder. */
  public Sender send(Path path) {
    return send(List.of(path));
  }

  /**
   * Starts to send files and folders as one transfer. It first goes through them to find the size.
   */
  public Sender send(List<Path> paths) {
    return start(() -> TreeInput.open(paths, name, preserve));
  }

  /** Starts to send what a stream yields, as it comes, until its end. The stream is left open. */
  public Sender send(InputStream stream) {
    return start(() -> new StreamInput(name != null ? name : "stream", stream));
  }

  /**
   * Starts the near end of a tunnel, which takes what programs send to a UDP address. What comes
   * back goes to the program that sent last.
   */
  public Tunnel tunnel(InetSocketAddress local) {
    return startTunnel(() -> UdpPort.listeningOn(local));
  }

  /**
   * Starts the near end of a tunnel, which takes what {@link Tunnel#send} is given. {@code replies}
   * gets what comes back, on the tunnel's own thread, and must not block.
   */
  public Tunnel tunnel(Consumer<byte[]> replies) {
    return startTunnel(() -> replies::accept);
  }

  private Sender start(Supplier<Input> input) {
    SocketSettings sockets = sockets();
    EndpointKey endpointKey = requireKey();
    int payloadBytes = SourceSettings.payloadBytes(mtu, headerBytes(), batchSize);
    var settings = new SourceSettings(batchSize, mtu, payloadBytes, bitsPerSecond, timeout, sinks);
    return UdpSender.start(input.get(), sockets, endpointKey, settings);
  }

  private Tunnel startTunnel(Supplier<LocalPort> port) {
    SocketSettings sockets = sockets();
    var settings = new TunnelSettings(deadline, mtu - headerBytes(), bitsPerSecond);
    return UdpTunnel.source(sockets, requireKey(), mtu, settings, port);
  }

  private SocketSettings sockets() {
    if (to.isEmpty()) {
      throw new BadInputException("a source needs an address to send to: call to()");
    }
    return new SocketSettings(null, null, to, sendPort, interfaceName, interceptor);
  }

  private EndpointKey requireKey() {
    if (key == null) {
      throw new BadInputException("a source needs a key: call key(), or insecure() to do without");
    }
    return key;
  }

  private int headerBytes() {
    return to.stream().mapToInt(Peers::headerBytes).max().orElseThrow();
  }
}
