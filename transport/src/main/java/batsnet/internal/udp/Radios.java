package batsnet.internal.udp;

import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Radio;
import batsnet.internal.wire.Limits;
import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The host's interfaces as {@link Radio}s, as of the last look. Any thread may ask. */
final class Radios {
  private static final Logger LOG = LoggerFactory.getLogger(Radios.class);

  /** IPv6's only broadcast. */
  private static final byte[] ALL_NODES = NetUtil.createByteArrayFromIpAddressString("ff02::1");

  private record Subnet(NetworkInterface device, InterfaceAddress own, Radio radio) {
    /** Every link has the same link-local prefix, so there the scope tells them apart. */
    boolean contains(InetAddress address) {
      if (address instanceof Inet6Address v6 && v6.isLinkLocalAddress()) {
        return own.getAddress() instanceof Inet6Address && v6.getScopeId() == device.getIndex();
      }
      byte[] ours = own.getAddress().getAddress();
      int hostBits = 8 * ours.length - own.getNetworkPrefixLength();
      return address.getAddress().length == ours.length
          && new BigInteger(1, ours).xor(new BigInteger(1, address.getAddress())).bitLength()
              <= hostBits;
    }
  }

  private final List<String> names;
  private final ConditionLog condition = new ConditionLog(LOG);
  private volatile List<Subnet> subnets = List.of();

  /** {@code names} are those of the interfaces on which the node looks for neighbours. */
  Radios(List<String> names) {
    this.names = names;
  }

  /** The named ones that are up, once for each subnet. */
  List<Radio> named() {
    return subnets.stream()
        .filter(each -> names.contains(each.device.getName()))
        .map(Subnet::radio)
        .toList();
  }

  Optional<Radio> toward(InetAddress neighbour) {
    return subnets.stream().filter(each -> each.contains(neighbour)).map(Subnet::radio).findFirst();
  }

  /** Looks at the interfaces again, which may block. */
  void refresh() {
    List<Subnet> found = new ArrayList<>();
    for (NetworkInterface device : Interfaces.up()) {
      device
          .getInterfaceAddresses()
          .forEach(
              own ->
                  radio(device, own).ifPresent(radio -> found.add(new Subnet(device, own, radio))));
    }
    subnets = List.copyOf(found);
    List<String> down =
        names.stream()
            .filter(name -> found.stream().noneMatch(each -> each.device.getName().equals(name)))
            .toList();
    if (down.isEmpty()) {
      condition.clear("looking for neighbours on " + String.join(" and ", names));
    } else {
      condition.report(
          "waiting for %s to be up with an IPv4 subnet or an IPv6 link-local address"
              .formatted(String.join(" and ", down)));
    }
  }

  private static Optional<Radio> radio(NetworkInterface device, InterfaceAddress own) {
    int mtu = Math.min(Limits.MAX_MTU, Interfaces.mtu(device));
    return broadcast(device, own)
        .map(address -> new InetSocketAddress(address, SocketSettings.DEFAULT_PORT))
        .map(address -> new Radio(address, mtu - Peers.headerBytes(address)));
  }

  /**
   * Linux takes a subnet's last address for its broadcast, whether or not the interface lists one.
   */
  private static Optional<InetAddress> broadcast(NetworkInterface device, InterfaceAddress own) {
    InetAddress address = own.getAddress();
    try {
      if (address instanceof Inet6Address) {
        return address.isLinkLocalAddress() && isUsable(address)
            ? Optional.of(Inet6Address.getByAddress(null, ALL_NODES, device.getIndex()))
            : Optional.empty();
      }
      int hostBits = Integer.SIZE - own.getNetworkPrefixLength();
      int last = ByteBuffer.wrap(address.getAddress()).getInt() | (int) ((1L << hostBits) - 1);
      return hostBits < 2 || address.isLoopbackAddress()
          ? Optional.empty()
          : Optional.of(
              InetAddress.getByAddress(ByteBuffer.allocate(Integer.BYTES).putInt(last).array()));
    } catch (UnknownHostException wrongLength) {
      throw new AssertionError(wrongLength);
    }
  }

  /**
   * A new IPv6 address is listed a second or two before Linux has found it unique and lets it be
   * used.
   */
  private static boolean isUsable(InetAddress own) {
    try (DatagramSocket socket = new DatagramSocket(0, own)) {
      return socket.isBound();
    } catch (SocketException notYet) {
      return false;
    }
  }
}
