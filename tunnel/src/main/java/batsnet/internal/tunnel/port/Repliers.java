package batsnet.internal.tunnel.port;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Who may answer what a sink delivers to one address: the hosts that it can have reached.
 *
 * @param subnets this host's own, by which a broadcast address is known
 */
record Repliers(InetAddress destination, List<Subnet> subnets) {
  private static final int LIMITED_BROADCAST = -1;

  /** An IPv4 subnet, given by any address in it. */
  record Subnet(InetAddress address, int prefixLength) {
    /** Subnets of one or two addresses have no broadcast address (RFC 3021). */
    boolean hearsBroadcastTo(InetAddress destination) {
      return destination instanceof Inet4Address
          && (bits(destination) == LIMITED_BROADCAST
              || (prefixLength < 31 && bits(destination) == (bits(address) | hostBits())));
    }

    boolean contains(InetAddress host) {
      return host instanceof Inet4Address && ((bits(host) ^ bits(address)) & ~hostBits()) == 0;
    }

    private int hostBits() {
      return (int) (0xFFFF_FFFFL >>> prefixLength);
    }

    private static int bits(InetAddress address) {
      return ByteBuffer.wrap(address.getAddress()).getInt();
    }
  }

  /** With the subnets that this host has now. */
  static Repliers of(InetAddress destination) throws SocketException {
    List<Subnet> subnets = new ArrayList<>();
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      for (InterfaceAddress own : each.getInterfaceAddresses()) {
        if (own.getAddress() instanceof Inet4Address) {
          subnets.add(new Subnet(own.getAddress(), own.getNetworkPrefixLength()));
        }
      }
    }
    return new Repliers(destination, subnets);
  }

  boolean includes(InetAddress sender) {
    return destination.equals(sender)
        || destination.isMulticastAddress()
        || (destination.isLoopbackAddress() && sender.isLoopbackAddress())
        || subnets.stream()
            .anyMatch(net -> net.hearsBroadcastTo(destination) && net.contains(sender));
  }
}
