package batsnet.internal.cli;

import batsnet.core.BadInputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;

/** Socket addresses as people write them. An IPv6 address needs brackets only before a port. */
final class Addresses {
  static final int DEFAULT_PORT = 7700;
  private static final int MAX_PORT = 65_535;

  private Addresses() {}

  /** Reads {@code HOST[:PORT]}. */
  static InetSocketAddress peer(String text) {
    return hostAndPort(text, 1);
  }

  /**
   * Reads {@code [ADDR:]PORT}, or an address alone. Port 0 asks for any free port.
   *
   * @param fallback the address to use when there is only a port
   */
  static InetSocketAddress local(String text, InetAddress fallback) {
    return text.matches(":?-?\\d+")
        ? new InetSocketAddress(fallback, port(text.replace(":", ""), 0))
        : hostAndPort(text, 0);
  }

  static InetAddress host(String name) {
    // The JDK would read "" as loopback, "7700" as 0.0.30.20 and "10.1" as 10.0.0.1.
    if (name.matches("\\d*(\\.\\d*){0,2}")) {
      throw new BadInputException("'" + name + "' is not a host name or an address");
    }
    try {
      return InetAddress.getByName(name);
    } catch (UnknownHostException e) {
      throw new BadInputException("unknown host '" + name + "'");
    }
  }

  private static InetSocketAddress hostAndPort(String text, int minPort) {
    int colon = text.lastIndexOf(':');
    boolean hasPort = colon >= 0 && (colon == text.indexOf(':') || text.startsWith("]", colon - 1));
    int port = hasPort ? port(text.substring(colon + 1), minPort) : DEFAULT_PORT;
    return new InetSocketAddress(host(hasPort ? text.substring(0, colon) : text), port);
  }

  private static int port(String text, int min) {
    int port = text.matches("\\d{1,5}") ? Integer.parseInt(text) : -1;
    if (port < min || port > MAX_PORT) {
      throw new BadInputException("'" + text + "' is not a port from " + min + " to " + MAX_PORT);
    }
    return port;
  }
}
