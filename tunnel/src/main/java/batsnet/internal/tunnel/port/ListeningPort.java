package batsnet.internal.tunnel.port;

import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Peers;
import batsnet.internal.udp.ConditionLog;
import batsnet.internal.udp.Interfaces;
import batsnet.internal.wire.StreamName;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A source's UDP port. It hears anyone, and delivers to whoever sent last, from the address that
 * was asked. Like a node's own port, it follows the host's interfaces as they come and go.
 */
final class ListeningPort implements ProgramPort {
  private static final Logger LOG = LoggerFactory.getLogger(ListeningPort.class);
  private static final int MAX_ADDRESS_SOCKETS = 64;

  /** Every host is in these groups, but a socket of Java's hears them only once it has joined. */
  private static final List<InetAddress> ALL_HOSTS =
      Stream.of("224.0.0.1", "ff02::1").map(NetUtil::createInetAddressFromIpAddressString).toList();

  private record Caller(InetSocketAddress address, DatagramChannel socket) {}

  private record Membership(InetAddress group, int interfaceIndex) {}

  private final PortSockets sockets = new PortSockets();
  private final String stream;
  private final @Nullable String interfaceName;
  private final Set<Membership> joined = new HashSet<>();
  private final ConditionLog condition = new ConditionLog(LOG);
  private final Takeovers takeovers = new Takeovers();
  private final LogThrottle warnings = new LogThrottle();

  /** Java cannot choose the address that each datagram leaves from, so each has a socket. */
  private final Map<Interfaces.LocalAddress, DatagramChannel> addressSockets = new HashMap<>();

  private volatile InetSocketAddress address;
  private volatile @Nullable Caller caller;

  /** Null while the port waits for its address. */
  private volatile @Nullable DatagramChannel main;

  /**
   * Binds at once, and throws {@link BadInputException} if it cannot. Given an interface, it waits
   * for an address that the host does not have yet.
   */
  ListeningPort(String stream, InetSocketAddress wanted, @Nullable String interfaceName) {
    this.stream = stream;
    this.address = wanted;
    this.interfaceName = interfaceName;
    try {
      if (interfaceName == null || !isAbsent(wanted.getAddress())) {
        bind(wanted.getAddress().isMulticastAddress());
      }
    } catch (IOException e) {
      sockets.close();
      throw PortSockets.refusal(wanted, e);
    }
    if (wanted.getHostString().equals("localhost")) {
      addIpv6Loopback();
    }
    refresh();
  }

  /** With the port that the system chose. */
  InetSocketAddress address() {
    return address;
  }

  @Override
  public void start(Consumer<List<LocalDatagram>> reader) {
    sockets.start(this::hear, reader);
  }

  @Override
  public void deliver(byte[] datagram) {
    Caller to = caller;
    if (to != null) {
      sockets.send(
          datagram, to.socket.isOpen() ? to.socket : Objects.requireNonNull(main), to.address);
    }
  }

  @Override
  public void refresh() {
    InetAddress host = address.getAddress();
    try {
      if (main == null && isAbsent(host)) {
        condition.report(
            "waiting for "
                + interfaceName
                + " to be up with the address "
                + NetUtil.toAddressString(host));
        return;
      }
      if (main == null) {
        bind(false);
      } else if (joined.stream().anyMatch(each -> !Interfaces.exists(each.interfaceIndex))) {
        // A membership on an interface that has vanished can be neither left nor renewed.
        bind(true);
      }
      if (host.isMulticastAddress() && !join(host, interfaceName)) {
        condition.report(
            "waiting for %s to be up with an address, to join %s"
                .formatted(
                    Objects.requireNonNullElse(interfaceName, "an interface"),
                    NetUtil.toAddressString(host)));
        return;
      }
      condition.clear("listening on " + Peers.name(address));
    } catch (IOException e) {
      condition.report(String.valueOf(PortSockets.refusal(address, e).getMessage()));
    }
    if (host.isAnyLocalAddress()) {
      joinAllHosts();
      followAddresses();
    }
  }

  @Override
  public void close() {
    sockets.close();
  }

  private static boolean isAbsent(InetAddress host) {
    return !host.isAnyLocalAddress()
        && !host.isMulticastAddress()
        && !host.isLoopbackAddress()
        && Interfaces.addresses().stream().noneMatch(own -> own.address().equals(host));
  }

  /** A new socket opens before the old one closes, so the port is never shut. */
  private void bind(boolean shared) throws IOException {
    InetAddress host = address.getAddress();
    // Linux binds a group of one link only together with that link, which may not be there yet.
    boolean ofOneLink = host instanceof Inet6Address && host.isMCLinkLocal();
    DatagramChannel old = main;
    DatagramChannel channel =
        sockets.open(ofOneLink ? Peers.wildcard(host, address.getPort()) : address, shared);
    main = channel;
    address = new InetSocketAddress(host, channel.socket().getLocalPort());
    joined.clear();
    if (old != null) {
      sockets.close(old);
    }
    if (host.isAnyLocalAddress()) {
      // Only now, so that a second process still finds the port taken.
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
    }
  }

  private void addIpv6Loopback() {
    try {
      sockets.open(new InetSocketAddress(NetUtil.LOCALHOST6, address.getPort()), false);
    } catch (IOException e) {
      LOG.debug("cannot listen on ::1: {}", e.getMessage());
    }
  }

  /** Joins on the named interface or on all, and tells whether any is up. */
  private boolean join(InetAddress group, @Nullable String name) throws IOException {
    List<NetworkInterface> up = Interfaces.forGroup(group, name);
    for (NetworkInterface via : up) {
      Membership membership = new Membership(group, via.getIndex());
      if (!joined.contains(membership)) {
        Objects.requireNonNull(main).join(group, via);
        joined.add(membership);
      }
    }
    return !up.isEmpty();
  }

  private void joinAllHosts() {
    for (InetAddress group : ALL_HOSTS) {
      try {
        join(group, null);
      } catch (IOException | IllegalArgumentException e) {
        // Nobody asked for these, so a refusal is no news.
        LOG.debug("cannot join {}: {}", group, e.getMessage());
      }
    }
  }

  private void followAddresses() {
    List<Interfaces.LocalAddress> own =
        Interfaces.addresses().stream().limit(MAX_ADDRESS_SOCKETS).toList();
    addressSockets.forEach(
        (local, channel) -> {
          if (!own.contains(local)) {
            sockets.close(channel);
          }
        });
    addressSockets.keySet().retainAll(own);
    for (Interfaces.LocalAddress local : own) {
      try {
        if (!addressSockets.containsKey(local)) {
          addressSockets.put(
              local, sockets.open(new InetSocketAddress(local.address(), address.getPort()), true));
        }
      } catch (IOException notYet) {
        // A new IPv6 address cannot be bound until it has proved unique. The main socket stands in.
        LOG.debug("cannot listen on {}: {}", local.address(), notYet.getMessage());
      }
    }
  }

  private @Nullable String hear(InetSocketAddress sender, DatagramChannel socket, long nowNs) {
    Caller last = caller;
    caller = new Caller(sender, socket);
    if (last != null
        && !last.address.equals(sender)
        && takeovers.isReturn(last.address, sender, nowNs)
        && warnings.allows(nowNs)) {
      LOG.warn(
          "two programs, at {} and {}, share {}, so their datagrams mix and replies go to whichever sent last; give each a stream of its own",
          Peers.name(sender),
          Peers.name(last.address),
          StreamName.describe(stream));
    }
    return null;
  }
}
