package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.udp.monitor.FrameFilter;
import batsnet.internal.udp.monitor.PacketSocket;
import batsnet.internal.udp.monitor.PacketSocket.Device;
import io.netty.channel.epoll.EpollIoOps;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A monitor interface that a node overhears on, followed as it appears, changes and vanishes. */
final class Monitor {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);

  private final String name;
  private final int port;
  private final List<String> namedInterfaces;
  private final PacketSocket socket;
  private final MonitorReader reader;
  private final ConditionLog condition = new ConditionLog(LOG);
  private @Nullable FrameFilter filter;
  private int index;
  private volatile boolean listening;

  /**
   * Opens the socket, which closes with the others.
   *
   * @throws BadInputException if the process may not, or the interface is of another kind
   */
  Monitor(String name, int port, SocketSettings settings, Sockets sockets, UdpDriver driver) {
    this.name = name;
    this.port = port;
    this.namedInterfaces = settings.namedInterfaces();
    this.socket = PacketSocket.open();
    this.reader = new MonitorReader(socket, port, driver);
    sockets.watch(reader, EpollIoOps.EPOLLIN);
    if (socket.find(name).filter(device -> !device.isMonitor()).isPresent()) {
      throw new BadInputException(noMonitor());
    }
    refresh();
    if (listening) {
      LOG.info(overhearing());
    }
  }

  /** Whether it could overhear, as of the last look. Any thread may ask. */
  boolean isListening() {
    return listening;
  }

  /** Looks at the interfaces again, which may block. */
  void refresh() {
    Optional<String> trouble = connect();
    trouble.ifPresentOrElse(condition::report, () -> condition.clear(overhearing()));
    listening = trouble.isEmpty();
  }

  /** Returns what is wrong, with the cure. */
  private Optional<String> connect() {
    Device device = socket.find(name).orElse(null);
    if (device == null) {
      return Optional.of("waiting for " + name + " to appear; " + addingOne());
    }
    if (!device.isMonitor()) {
      return Optional.of(noMonitor());
    }
    if (!device.isUp()) {
      return Optional.of("waiting for %s to be up: sudo ip link set %<s up".formatted(name));
    }
    try {
      listenOn(device);
    } catch (IOException e) {
      return Optional.of("cannot overhear on " + name + ": " + Sockets.describe(e));
    }
    return reader.hasHeardEncryption() && !reader.hasHeardPacket()
        ? Optional.of(
            name
                + " overhears nothing, since this host's network is encrypted; use an open one,"
                + " as batsnet-radio sets up. batsnet encrypts its own packets")
        : Optional.empty();
  }

  /** Binding anew to the same interface changes nothing, and loses no frame. */
  private void listenOn(Device device) throws IOException {
    if (device.index() != index) {
      index = device.index();
      reader.forgetWhatWasHeard();
    }
    List<NetworkInterface> others = Interfaces.up().stream().sorted(likeliestFirst()).toList();
    var wanted =
        new FrameFilter(
            port,
            others.stream().flatMap(each -> Interfaces.macAddress(each).stream()).toList(),
            !reader.hasHeardEncryption() && !reader.hasHeardPacket());
    if (!wanted.equals(filter)) {
      socket.setReceiveBufferSize(Sockets.RECEIVE_BUFFER_BYTES);
      socket.filter(wanted);
      filter = wanted;
    }
    others.stream()
        .filter(Monitor::hasLinkLocalIpv6)
        .findFirst()
        .ifPresent(each -> reader.setScope(each.getIndex()));
    socket.listenOn(device);
  }

  /**
   * Orders interfaces by how likely each is to be on the network that the monitor hears: one of the
   * same radio, one that the user has named, or at least a radio.
   */
  private Comparator<NetworkInterface> likeliestFirst() {
    Optional<String> own = radioOf(name);
    return Comparator.comparing(
        NetworkInterface::getName,
        Comparator.comparing((String each) -> own.isPresent() && own.equals(radioOf(each)))
            .thenComparing(namedInterfaces::contains)
            .thenComparing(each -> radioOf(each).isPresent())
            .reversed());
  }

  private static Optional<String> radioOf(String interfaceName) {
    try {
      return Optional.of(
          Files.readString(Path.of("/sys/class/net", interfaceName, "phy80211/name")));
    } catch (IOException noWifi) {
      return Optional.empty();
    }
  }

  private static boolean hasLinkLocalIpv6(NetworkInterface device) {
    return device
        .inetAddresses()
        .anyMatch(each -> each instanceof Inet6Address && each.isLinkLocalAddress());
  }

  private String overhearing() {
    return "overhearing on " + name;
  }

  private String noMonitor() {
    return name + " is no monitor interface, so it cannot overhear; " + addingOne();
  }

  private static String addingOne() {
    return "batsnet-radio adds a monitor beside a radio, as does"
        + " 'sudo iw dev wlan0 interface add mon0 type monitor'";
  }
}
