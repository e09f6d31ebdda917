package batsnet.internal.udp;

import batsnet.internal.jni.NativeLibrary;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Optional;

/**
 * Asks Linux by which interface a packet would leave. Java tells only the address that it would
 * come from, which a mesh host often has on its VPN or on loopback too.
 */
final class RoutingTable {
  private RoutingTable() {}

  /** Empty if there is no route, or no native library to ask with. */
  static Optional<NetworkInterface> interfaceToward(InetAddress destination)
      throws SocketException {
    int index = destination instanceof Inet6Address scoped ? scoped.getScopeId() : 0;
    if (index == 0 && !NativeLibrary.isDeclined() && NativeLibrary.whyMissing().isEmpty()) {
      index = interfaceIndex(destination.getAddress());
    }
    return index > 0 ? Optional.ofNullable(NetworkInterface.getByIndex(index)) : Optional.empty();
  }

  /** Takes an address of 4 or 16 bytes, and returns 0 for no interface. */
  private static native int interfaceIndex(byte[] address);
}
