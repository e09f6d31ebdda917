package batsnet.internal.tunnel.port;

import batsnet.internal.transport.Peers;
import batsnet.internal.udp.ConditionLog;
import batsnet.internal.udp.Interfaces;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A sink's UDP port for one source. It delivers to one address, and hears only its {@link
 * Repliers}.
 */
final class DeliveringPort implements ProgramPort {
  private static final Logger LOG = LoggerFactory.getLogger(DeliveringPort.class);

  // The dynamic ports of RFC 6335, which no service is given.
  private static final int FIRST_PORT = 49_152;
  private static final int PORTS = 16_384;

  /** So many ports that follow from an identity are tried, and then any that is free. */
  private static final int TRIES = 8;

  private record Target(InetSocketAddress address, Repliers repliers) {}

  private final PortSockets sockets = new PortSockets();
  private final InetSocketAddress program;
  private final @Nullable String interfaceName;
  private final DatagramChannel channel;
  private final ConditionLog condition = new ConditionLog(LOG);
  private InetSocketAddress resolved;

  /** Null while the program's name does not resolve, or the interface is not up. */
  private volatile @Nullable Target target;

  /** The port's number follows from {@code identity}, so that it outlasts a restart of the sink. */
  DeliveringPort(InetSocketAddress program, @Nullable String interfaceName, long identity) {
    this.program = program;
    this.resolved = program;
    this.interfaceName = interfaceName;
    try {
      channel = bind(identity);
    } catch (IOException e) {
      sockets.close();
      throw PortSockets.refusal(program, e);
    }
    if (!program.isUnresolved()) {
      refresh();
    }
  }

  /** The port that is tried at an attempt. Programs hold on to it, so this must stay as it is. */
  static int portOf(long identity, int attempt) {
    return FIRST_PORT + (int) (Long.rotateRight(identity, 7 * attempt) & (PORTS - 1));
  }

  boolean isOpen() {
    return channel.isOpen();
  }

  @Override
  public void start(Consumer<List<LocalDatagram>> reader) {
    sockets.start((sender, socket, nowNs) -> refusalOf(sender), reader);
  }

  @Override
  public void deliver(byte[] datagram) {
    Target to = target;
    if (to != null) {
      sockets.send(datagram, channel, to.address);
    }
  }

  @Override
  public void refresh() {
    if (resolved.isUnresolved()) {
      resolved = new InetSocketAddress(program.getHostString(), program.getPort());
    }
    try {
      if (resolved.isUnresolved()) {
        throw new IOException(Interfaces.unresolved(program.getHostString()).getMessage());
      }
      InetAddress host = byInterface(resolved.getAddress());
      target = new Target(new InetSocketAddress(host, program.getPort()), Repliers.of(host));
      condition.clear("delivering to " + Peers.name(resolved));
    } catch (IOException e) {
      target = null;
      if (channel.isOpen()) {
        condition.report("waiting to deliver to " + Peers.name(program) + ": " + e.getMessage());
      }
    }
  }

  @Override
  public void close() {
    sockets.close();
  }

  private DatagramChannel bind(long identity) throws IOException {
    InetAddress host = program.getAddress();
    InetAddress local =
        host == null
            ? new InetSocketAddress(0).getAddress()
            : host.isLoopbackAddress() ? host : Peers.wildcard(host, 0).getAddress();
    for (int attempt = 0; attempt < TRIES; attempt++) {
      try {
        return sockets.open(new InetSocketAddress(local, portOf(identity, attempt)), false);
      } catch (BindException taken) {
        LOG.debug("port {} is taken", portOf(identity, attempt));
      }
    }
    return sockets.open(new InetSocketAddress(local, 0), false);
  }

  /** Has multicast and 255.255.255.255 leave by the chosen interface, and returns where to send. */
  private InetAddress byInterface(InetAddress host) throws IOException {
    boolean everyHost = host.getHostAddress().equals("255.255.255.255");
    if (interfaceName == null || !(host.isMulticastAddress() || everyHost)) {
      return host;
    }
    NetworkInterface via =
        Interfaces.forGroup(host, interfaceName).stream()
            .findAny()
            .orElseThrow(() -> new IOException(interfaceName + " is not up with an address"));
    if (!everyHost) {
      channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, via);
      return host;
    }
    return via.getInterfaceAddresses().stream()
        .map(InterfaceAddress::getBroadcast)
        .filter(broadcast -> broadcast != null && !broadcast.isAnyLocalAddress())
        .findFirst()
        .orElseThrow(() -> new IOException(interfaceName + " has no broadcast address"));
  }

  private @Nullable String refusalOf(InetSocketAddress sender) {
    Target to = target;
    boolean expected = to != null && to.repliers.includes(sender.getAddress());
    return expected ? null : "only the host that the tunnel delivers to may answer";
  }
}
