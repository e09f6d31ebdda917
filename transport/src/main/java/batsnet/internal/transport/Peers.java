package batsnet.internal.transport;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Facts about a peer's address. */
public final class Peers {
  public static final int IPV4_AND_UDP_BYTES = 28;
  public static final int IPV6_AND_UDP_BYTES = 48;

  private Peers() {}

  /** The address as a user would write it. */
  public static String name(InetSocketAddress address) {
    return NetUtil.toSocketAddressString(address);
  }

  /** The wildcard address of the same family as {@code kin}. */
  public static InetSocketAddress wildcard(InetAddress kin, int port) {
    return new InetSocketAddress(kin instanceof Inet4Address ? "0.0.0.0" : "::", port);
  }

  /** What IP and UDP add to a datagram; the larger figure while a name is unresolved. */
  public static int headerBytes(InetSocketAddress address) {
    return address.getAddress() instanceof Inet4Address ? IPV4_AND_UDP_BYTES : IPV6_AND_UDP_BYTES;
  }
}
