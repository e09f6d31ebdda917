package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.udp.Interfaces;
import batsnet.internal.udp.SocketSettings;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Socket addresses as people write them. An IPv6 address needs brackets only before a port. */
public final class Addresses {
  public static final int HTTP_PORT = 7780;
  private static final int MAX_PORT = 65_535;

  private Addresses() {}

  /** Reads {@code HOST[:PORT]}. */
  static InetSocketAddress peer(String text) {
    return resolved(laterPeer(text));
  }

  /** Reads {@code HOST[:PORT]}, where the host's name or interface need not exist yet. */
  static InetSocketAddress laterPeer(String text) {
    return hostAndPort(text, 1, SocketSettings.DEFAULT_PORT);
  }

  /**
   * Reads {@code [ADDR:]PORT}, or an address alone. Port 0 asks for any free port.
   *
   * @param fallback the address to use when there is only a port
   */
  static InetSocketAddress local(String text, InetAddress fallback, int defaultPort) {
    return resolved(laterLocal(text, fallback, defaultPort));
  }

  /** Reads {@code [ADDR:]PORT}, where the address need not resolve yet. */
  static InetSocketAddress laterLocal(String text, InetAddress fallback, int defaultPort) {
    return text.matches(":?-?\\d+")
        ? new InetSocketAddress(fallback, port(text.replace(":", ""), 0))
        : hostAndPort(text, 0, defaultPort);
  }

  /** Reads a port to bind; 0 asks for any free one. */
  static int localPort(String text) {
    return port(text, 0);
  }

  /** Reads a multicast group. Its zone is left out: {@code --interface} chooses where to join. */
  static InetAddress group(String name) {
    return resolved(lookUp(name.replaceFirst("%[\\w.-]+", ""), 0)).getAddress();
  }

  private static InetSocketAddress lookUp(String name, int port) {
    // The JDK would read "" as loopback, "7700" as 0.0.30.20 and "10.1" as 10.0.0.1.
    if (name.matches("\\d*(\\.\\d*){0,2}")) {
      throw new BadInputException("'" + name + "' is not a host name or an address");
    }
    InetSocketAddress address = new InetSocketAddress(name, port);
    // Only a well-formed name can start to resolve later, or an address such as fe80::3%wlan0.
    boolean scoped = name.matches(".*%[\\w.-]+]?") && NetUtil.isValidIpV6Address(name);
    return scoped || name.matches("[\\w.-]*[A-Za-z][\\w.-]*") ? address : resolved(address);
  }

  private static InetSocketAddress resolved(InetSocketAddress address) {
    if (address.isUnresolved()) {
      throw Interfaces.unresolved(address.getHostString());
    }
    return address;
  }

  private static InetSocketAddress hostAndPort(String text, int minPort, int defaultPort) {
    int colon = text.lastIndexOf(':');
    boolean hasPort = colon >= 0 && (colon == text.indexOf(':') || text.startsWith("]", colon - 1));
    int port = hasPort ? port(text.substring(colon + 1), minPort) : defaultPort;
    return lookUp(hasPort ? text.substring(0, colon) : text, port);
  }

  private static int port(String text, int min) {
    int port = text.matches("\\d{1,5}") ? Integer.parseInt(text) : -1;
    if (port < min || port > MAX_PORT) {
      throw new BadInputException("'" + text + "' is not a port from " + min + " to " + MAX_PORT);
    }
    return port;
  }
}
