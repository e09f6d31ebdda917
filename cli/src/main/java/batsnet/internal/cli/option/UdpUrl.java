package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;

/** {@code udp://[ADDR]:PORT} in the place of a path, which makes a command one end of a tunnel. */
public final class UdpUrl {
  /** A path has lost the second slash. */
  private static final String SCHEME = "udp:/";

  private UdpUrl() {}

  public static boolean is(Path word) {
    return word.toString().startsWith(SCHEME) || word.toString().equals("udp:");
  }

  /** An address to listen on: loopback unless one is given, and any free port for port 0. */
  public static InetSocketAddress local(Path word) {
    InetSocketAddress address = parse(word);
    if (address.getAddress().isMulticastAddress()) {
      throw new BadInputException(
          "a tunnel cannot listen to a multicast group; have the program send to udp://127.0.0.1:"
              + address.getPort());
    }
    return address;
  }

  /** An address to deliver to: loopback unless one is given. */
  public static InetSocketAddress peer(Path word) {
    InetSocketAddress address = parse(word);
    if (address.getPort() == 0 || address.getAddress().isAnyLocalAddress()) {
      throw new BadInputException(
          "--out needs the host and port that the program listens on, as in udp://127.0.0.1:5600");
    }
    return address;
  }

  private static InetSocketAddress parse(Path word) {
    String text = word.toString().replaceFirst("^udp:/?", "");
    if (!text.matches("(\\[.*]:|[^:]*:)?-?\\d+")) {
      throw new BadInputException(
          "'udp://" + text + "' is not of the form udp://[ADDR]:PORT, as udp://127.0.0.1:5000 is");
    }
    return Addresses.local(text, InetAddress.getLoopbackAddress(), 0);
  }
}
