package batsnet.internal.udp;

import batsnet.core.BadInputException;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks up network interfaces. One that vanishes in the middle of a look-up is simply absent. */
public final class Interfaces {
  /** An address of this host. Two interfaces may have the same link-local one. */
  public record LocalAddress(InetAddress address, int interfaceIndex) {
    boolean isSameFamily(LocalAddress other) {
      return address.getClass() == other.address.getClass();
    }
  }

  private Interfaces() {}

  /** The refusal of a host that does not resolve, which may be for want of its interface. */
  public static BadInputException unresolved(String host) {
    int zone = host.indexOf('%');
    return new BadInputException(
        zone < 0 || !NetUtil.isValidIpV6Address(host)
            ? "unknown host '" + host + "'"
            : "cannot use %s: no interface %s is up with an IPv6 address"
                .formatted(host, host.substring(zone + 1).replace("]", "")));
  }

  /** The addresses at which other hosts may reach this one. */
  public static List<LocalAddress> addresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(each -> each.inetAddresses().map(own -> new LocalAddress(own, each.getIndex())))
          .filter(each -> !each.address().isLoopbackAddress())
          .toList();
    } catch (SocketException e) {
      return List.of();
    }
  }

  static List<NetworkInterface> up() {
    try {
      return NetworkInterface.networkInterfaces().filter(each -> isUp(each, false)).toList();
    } catch (SocketException e) {
      return List.of();
    }
  }

  /** Those that can carry the group right now: the named one, or else all that do multicast. */
  public static List<NetworkInterface> forGroup(InetAddress group, @Nullable String name) {
    try {
      return NetworkInterface.networkInterfaces()
          .filter(each -> name == null || each.getName().equals(name))
          .filter(each -> each.inetAddresses().anyMatch(group.getClass()::isInstance))
          .filter(each -> isUp(each, name == null))
          .toList();
    } catch (SocketException e) {
      return List.of();
    }
  }

  /** The one that the routing table picks. Connecting a UDP socket sends nothing. */
  static Optional<NetworkInterface> toward(InetSocketAddress address) {
    try {
      if (address.getAddress().isLoopbackAddress()) {
        // All of 127/8 is on it, although it lists only one of those addresses.
        return NetworkInterface.networkInterfaces()
            .filter(each -> each.inetAddresses().anyMatch(InetAddress::isLoopbackAddress))
            .findFirst();
      }
      try (DatagramSocket socket = new DatagramSocket()) {
        socket.setBroadcast(true);
        socket.connect(address);
        Optional<NetworkInterface> routed = RoutingTable.interfaceToward(address.getAddress());
        return routed.isPresent() ? routed : widestWith(socket.getLocalAddress());
      }
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
  }

  static int mtu(NetworkInterface networkInterface) {
    try {
      int mtu = networkInterface.getMTU();
      return mtu > 0 ? mtu : Integer.MAX_VALUE;
    } catch (SocketException e) {
      return Integer.MAX_VALUE;
    }
  }

  /** Its 48 bits, if it has such an address. */
  static Optional<Long> macAddress(NetworkInterface networkInterface) {
    try {
      return Optional.ofNullable(networkInterface.getHardwareAddress())
          .filter(bytes -> bytes.length == 6)
          .map(bytes -> new BigInteger(1, bytes).longValue());
    } catch (SocketException e) {
      return Optional.empty();
    }
  }

  /** Whether the interface with this index is still there, and has an address. */
  public static boolean exists(int index) {
    try {
      return NetworkInterface.getByIndex(index) != null;
    } catch (SocketException e) {
      return false;
    }
  }

  /** Of several that have the address, this one refuses no packet that the true one carries. */
  private static Optional<NetworkInterface> widestWith(InetAddress own) throws SocketException {
    return NetworkInterface.networkInterfaces()
        .filter(each -> each.inetAddresses().anyMatch(own::equals))
        .max(Comparator.comparingInt(Interfaces::mtu));
  }

  private static boolean isUp(NetworkInterface candidate, boolean mustMulticast) {
    try {
      return candidate.isUp() && (!mustMulticast || candidate.supportsMulticast());
    } catch (SocketException e) {
      return false;
    }
  }
}
