package batsnet.internal.source;

import batsnet.core.BadInputException;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.source.input.Inputs;
import batsnet.internal.source.input.StreamInput;
import batsnet.internal.source.job.Copy;
import batsnet.internal.source.job.Job;
import batsnet.internal.source.job.Sync;
import batsnet.internal.source.job.SyncSettings;
import batsnet.internal.source.job.WatchingSync;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.port.UdpTunnel;
import batsnet.internal.udp.HardwareAddress;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Ranges;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import io.netty.channel.ChannelHandler;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks settings, and starts a {@link UdpSender} or the near end of a tunnel with them. */
public final class UdpSenderBuilder implements SenderBuilder {
  /** Every IPv6 link carries this, so it suits a path that nobody has measured. */
  private static final int SAFE_MTU = 1280;

  /** A route that is found gets packets as large as it carries, up to this. */
  private static final int LARGEST_FOUND_MTU = 1500;

  private final @Nullable ChannelHandler interceptor;
  private final List<InetSocketAddress> to = new ArrayList<>();
  private final List<String> interfaces = new ArrayList<>();
  private @Nullable EndpointKey key;
  private @Nullable String name;
  private @Nullable String nodeName;
  private List<String> toNodes = List.of();
  private int sendPort;
  private long bitsPerSecond = Transmitter.NO_CAP;
  private int batchSize = 16;
  private int sinks = 1;
  private boolean preserve;
  private boolean compress = true;
  private boolean sync;
  private boolean watch;
  private boolean remove;
  private OptionalInt givenMtu = OptionalInt.empty();
  private Duration timeout = Duration.ofSeconds(30);
  private Duration deadline = TunnelSettings.DEFAULT_DEADLINE;

  /** {@code interceptor} sees each datagram before the node does, to emulate loss. */
  public UdpSenderBuilder(@Nullable ChannelHandler interceptor) {
    this.interceptor = interceptor;
  }

  @Override
  public SenderBuilder to(InetSocketAddress address) {
    if (address.getPort() == 0) {
      throw new BadInputException("cannot send to port 0; give the port that the node listens on");
    }
    to.add(address);
    return this;
  }

  @Override
  public SenderBuilder toNode(String name) {
    toNodes = Ranges.sinkNames(Stream.concat(toNodes.stream(), Stream.of(name)).toList());
    return this;
  }

  @Override
  public SenderBuilder nodeName(String name) {
    nodeName = NodeName.check(name);
    return this;
  }

  @Override
  public SenderBuilder networkInterface(String name) {
    interfaces.add(name);
    return this;
  }

  @Override
  public SenderBuilder port(int port) {
    sendPort = port;
    return this;
  }

  @Override
  public SenderBuilder key(Path file) {
    key = EndpointKey.read(file);
    return this;
  }

  @Override
  public SenderBuilder insecure() {
    key = EndpointKey.insecure();
    return this;
  }

  @Override
  public SenderBuilder rate(long bitsPerSecond) {
    this.bitsPerSecond = Ranges.rate(bitsPerSecond);
    return this;
  }

  @Override
  public SenderBuilder batchSize(int packets) {
    batchSize = Ranges.batchSize(packets);
    return this;
  }

  @Override
  public SenderBuilder mtu(int bytes) {
    givenMtu = OptionalInt.of(Ranges.mtu(bytes));
    return this;
  }

  @Override
  public SenderBuilder timeout(Duration timeout) {
    this.timeout = Ranges.timeout(timeout);
    return this;
  }

  @Override
  public SenderBuilder name(String name) {
    this.name = Ranges.name(name);
    return this;
  }

  @Override
  public SenderBuilder sinks(int count) {
    sinks = Ranges.sinks(count);
    return this;
  }

  @Override
  public SenderBuilder preserve() {
    preserve = true;
    return this;
  }

  @Override
  public SenderBuilder noCompress() {
    compress = false;
    return this;
  }

  @Override
  public SenderBuilder sync() {
    sync = true;
    return this;
  }

  @Override
  public SenderBuilder watch() {
    watch = true;
    return this;
  }

  @Override
  public SenderBuilder removeSourceFiles() {
    remove = true;
    return this;
  }

  @Override
  public SenderBuilder deadline(Duration deadline) {
    this.deadline = Ranges.deadline(deadline);
    return this;
  }

  @Override
  public Sender send(Path path) {
    return send(List.of(path));
  }

  @Override
  public Sender send(List<Path> paths) {
    if (!sync && (watch || remove)) {
      throw new BadInputException((watch ? "watch()" : "removeSourceFiles()") + " needs sync()");
    }
    if (remove && toNodes.isEmpty()) {
      throw new BadInputException(
          "removeSourceFiles() needs toNode(), which says who must have the files");
    }
    return start(() -> job(paths));
  }

  @Override
  public Sender send(InputStream stream) {
    if (sync || watch || remove) {
      throw new BadInputException("a sync takes files and folders, and no stream");
    }
    return start(() -> new Copy(new StreamInput(name != null ? name : "stream", stream)));
  }

  @Override
  public Tunnel tunnel(InetSocketAddress local) {
    return tunnel(List.of(NamedStream.udp(StreamName.NONE, local)));
  }

  @Override
  public Tunnel tunnel(Consumer<byte[]> replies) {
    return tunnel(
        List.of(NamedStream.handler(StreamName.NONE, (sinks, reply) -> replies.accept(reply))));
  }

  @Override
  public Tunnel tunnel(List<NamedStream> streams) {
    SocketSettings sockets = sockets();
    int mtu = mtu();
    var settings =
        new TunnelSettings(
            deadline, mtu - headerBytes(), bitsPerSecond, ownName(), toNodes, timeout);
    return UdpTunnel.source(sockets, requireKey(), mtu, settings, streams);
  }

  private Job job(List<Path> paths) {
    if (!sync) {
      boolean tree = paths.size() > 1 || paths.stream().anyMatch(Files::isDirectory);
      return new Copy(Inputs.open(paths, name, preserve, tree ? origin(paths) : 0));
    }
    SyncSettings settings = SyncSettings.of(paths, name, origin(paths), preserve, remove);
    return watch ? new WatchingSync(settings, InstantSource.system()) : new Sync(settings);
  }

  /**
   * Stands for this host and a folder: the one that is named, or the one that holds the first of
   * several paths. Hosts that were cloned from one image differ in their hardware address alone.
   */
  private long origin(List<Path> paths) {
    Path place =
        paths.stream()
            .findFirst()
            .map(first -> first.toAbsolutePath().resolve(paths.size() > 1 ? ".." : "").normalize())
            .orElse(Path.of(""));
    String host = ownName() + "\0" + HardwareAddress.read(Path.of("/")).orElse("");
    return requireKey().contentId(Utf8Paths.bytes(host + "\0" + place));
  }

  private Sender start(Supplier<Job> job) {
    SocketSettings sockets = sockets();
    EndpointKey endpointKey = requireKey();
    int mtu = mtu();
    int payloadBytes = SourceSettings.payloadBytes(mtu, headerBytes(), batchSize);
    var settings =
        new SourceSettings(
            batchSize,
            mtu,
            payloadBytes,
            bitsPerSecond,
            timeout,
            sinks,
            ownName(),
            toNodes,
            compress);
    return UdpSender.start(job.get(), sockets, endpointKey, settings);
  }

  private String ownName() {
    return nodeName != null ? nodeName : NodeName.ofHost(Role.SOURCE);
  }

  private SocketSettings sockets() {
    if (to.isEmpty() && interfaces.isEmpty()) {
      throw new BadInputException(
          "a source needs a radio or an address: call networkInterface() or to()");
    }
    return SocketSettings.ofSource(to, sendPort, interfaces, interceptor);
  }

  private EndpointKey requireKey() {
    if (key == null) {
      throw new BadInputException("a source needs a key: call key(), or insecure() to do without");
    }
    return key;
  }

  private int mtu() {
    return givenMtu.orElse(to.isEmpty() ? LARGEST_FOUND_MTU : SAFE_MTU);
  }

  /** On a route that is yet to be found, a given MTU must hold for either family. */
  private int headerBytes() {
    int onRoute = givenMtu.isPresent() ? Peers.IPV6_AND_UDP_BYTES : Peers.IPV4_AND_UDP_BYTES;
    return to.stream().mapToInt(Peers::headerBytes).max().orElse(onRoute);
  }
}
