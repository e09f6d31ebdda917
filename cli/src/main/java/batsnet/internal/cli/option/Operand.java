package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.text.Printable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;

/** What {@code send} reads from, or {@code receive} writes to. */
public sealed interface Operand {
  /** A file or a folder. */
  record File(Path path) implements Operand {}

  /** Standard input or output, written "-". */
  record Standard() implements Operand {}

  /** The local port of a tunnel, written {@code udp://[ADDR]:PORT}; on loopback without ADDR. */
  record Udp(InetSocketAddress address) implements Operand {}

  /** An operand of {@code send}, which listens on a UDP address: on any free port for port 0. */
  final class Input implements ITypeConverter<Operand> {
    @Override
    public Operand convert(String text) {
      Operand operand = parse(text);
      if (operand instanceof Udp udp && udp.address().getAddress().isMulticastAddress()) {
        throw new BadInputException(
            "a tunnel cannot listen to a multicast group; have the program send to udp://127.0.0.1:"
                + udp.address().getPort());
      }
      return operand;
    }
  }

  /** The operand of {@code receive}, which delivers to a UDP address. */
  final class Output implements ITypeConverter<Operand> {
    @Override
    public Operand convert(String text) {
      Operand operand = parse(text);
      if (operand instanceof Udp udp
          && (udp.address().getPort() == 0 || udp.address().getAddress().isAnyLocalAddress())) {
        throw new BadInputException(
            "a tunnel needs the host and port that the program listens on, as in udp://127.0.0.1:5600");
      }
      return operand;
    }
  }

  private static Operand parse(String text) {
    Matcher url = Pattern.compile("(\\p{Alpha}+)://(.*?)/?").matcher(text);
    if (!url.matches()) {
      return text.equals("-") ? new Standard() : new File(Converters.path(text));
    }
    if (!url.group(1).equalsIgnoreCase("udp") || !url.group(2).matches("(\\[.*]:|[^:]*:)?-?\\d+")) {
      throw new BadInputException(
          Printable.quoted(text)
              + " is not of the form udp://[ADDR]:PORT, as udp://127.0.0.1:5000 is");
    }
    return new Udp(Addresses.local(url.group(2), InetAddress.getLoopbackAddress(), 0));
  }
}
