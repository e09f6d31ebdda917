package batsnet.internal.udp;

import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Radio;
import batsnet.internal.udp.Interfaces.LocalAddress;
import batsnet.internal.wire.FlowId;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The real host. A source announces a transfer by holding a UDP socket that is connected to a
 * loopback address and port made from the transfer's identifier. Nothing is ever sent on it. Linux
 * lists the socket to all users of that network namespace and to nobody else, for exactly as long
 * as the source lives. On other systems no announcement is seen.
 */
final class LinuxHost implements LocalHost, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LinuxHost.class);
  private static final Path UDP_SOCKETS = Path.of("/proc/net/udp");

  private final List<InetSocketAddress> destinations;
  private final boolean findsRoutes;
  private final Radios radios;

  /** A node that is addressed by hand needs its radios only once it has measured for a map. */
  private volatile boolean radiosWanted;

  private final List<Monitor> monitors = new CopyOnWriteArrayList<>();
  private @Nullable DatagramChannel announcement;

  LinuxHost(SocketSettings settings) {
    destinations = settings.to();
    findsRoutes = !settings.radios().isEmpty();
    radios = new Radios(settings.radios());
  }

  /** Looks at the interfaces again, which may block. */
  void refresh() {
    if (destinations.isEmpty() || radiosWanted) {
      radios.refresh();
    }
    monitors.forEach(Monitor::refresh);
  }

  void add(Monitor monitor) {
    monitors.add(monitor);
  }

  @Override
  public boolean overhears() {
    return monitors.stream().anyMatch(Monitor::isListening);
  }

  @Override
  public boolean findsRoutes() {
    return findsRoutes;
  }

  @Override
  public List<Radio> radios() {
    return radios.named();
  }

  @Override
  public Optional<Radio> radioToward(InetSocketAddress neighbour) {
    radiosWanted = true;
    return radios.toward(neighbour.getAddress());
  }

  @Override
  public synchronized void announce(long transfer) {
    close();
    try {
      announcement = DatagramChannel.open(StandardProtocolFamily.INET);
      InetAddress address = InetAddress.getByAddress(address(transfer));
      announcement.connect(new InetSocketAddress(address, port(transfer)));
    } catch (IOException | UnsupportedOperationException noLoopback) {
      LOG.debug("cannot announce a transfer on this host: {}", noLoopback.toString());
      close();
    }
  }

  @Override
  public boolean isAnnounced(long transfer) {
    // The table shows an address as a number in the processor's byte order.
    int address = ByteBuffer.wrap(address(transfer)).order(ByteOrder.nativeOrder()).getInt();
    HexFormat hex = HexFormat.of().withUpperCase();
    String peer = hex.toHexDigits(address) + ":" + hex.toHexDigits((short) port(transfer));
    try (Stream<String> sockets = Files.lines(UDP_SOCKETS)) {
      return sockets.anyMatch(socket -> socket.contains(peer));
    } catch (IOException | UncheckedIOException notLinux) {
      return false;
    }
  }

  @Override
  public boolean hasAddress(InetAddress address) {
    return address.isLoopbackAddress()
        || Interfaces.addresses().stream().anyMatch(own -> isSame(own, address));
  }

  @Override
  public boolean unicastsToOwnPort(int port) {
    return destinations.stream()
        .filter(to -> to.getPort() == port && !to.isUnresolved())
        .map(InetSocketAddress::getAddress)
        .anyMatch(to -> to.isAnyLocalAddress() || hasAddress(to));
  }

  /** Withdraws the announcement. */
  @Override
  public synchronized void close() {
    try {
      if (announcement != null) {
        announcement.close();
      }
    } catch (IOException e) {
      LOG.debug("cannot close a socket: {}", e.toString());
    }
    announcement = null;
  }

  /** A neighbour on one link may have the link-local address that this host has on another. */
  private static boolean isSame(LocalAddress own, InetAddress address) {
    int scope = address instanceof Inet6Address v6 && v6.isLinkLocalAddress() ? v6.getScopeId() : 0;
    return own.address().equals(address) && (scope == 0 || scope == own.interfaceIndex());
  }

  /** An address in 127.64.0.0/10, which is clear of those that other programs use. */
  private static byte[] address(long transfer) {
    return ByteBuffer.allocate(4)
        .putInt(0x7F400000 | (int) (FlowId.family(transfer) & 0x3FFFFF))
        .array();
  }

  private static int port(long transfer) {
    return 0x8000 | (int) (FlowId.family(transfer) >>> 22 & 0x7FFF);
  }
}
