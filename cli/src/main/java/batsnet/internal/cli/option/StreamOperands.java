package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.text.Printable;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.port.Program;
import batsnet.internal.tunnel.port.StreamSettings;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Streams as people write them: {@code [NAME=]udp://[ADDR]:PORT} or {@code [NAME=]tun://DEVICE},
 * and then any settings, each after a comma. Without ADDR, a port is on loopback.
 */
public final class StreamOperands {
  private static final Pattern FORM =
      Pattern.compile("(?:([^=/]*)=)?\\s*(\\p{Alpha}+)://(.*)", Pattern.DOTALL);

  private StreamOperands() {}

  /** A stream as a log line calls it, with its port at {@code address} if that is known. */
  public static String describe(StreamSettings stream, Optional<InetSocketAddress> address) {
    return stream.program() instanceof Program.Udp udp
        ? Peers.name(address.orElse(udp.address()))
        : ((Program.Tun) stream.program()).device();
  }

  /** Whether the text is meant for a stream, and not for a path. */
  static boolean isMeant(String text) {
    return FORM.matcher(text).matches();
  }

  /** Reads a stream of the source or of a sink. */
  static StreamSettings parse(String text, Role end) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw malformed(text);
    }
    String[] parts = form.group(3).split(",", -1);
    String place = parts[0].strip().replaceFirst("/$", "");
    String name = Objects.requireNonNullElse(form.group(1), StreamName.NONE).strip();
    StreamSettings stream =
        switch (form.group(2).toLowerCase(Locale.ROOT)) {
          case "udp" -> udp(name, place, text);
          case "tun" -> StreamSettings.of(name, new Program.Tun(place));
          default -> throw malformed(text);
        };
    for (int i = 1; i < parts.length; i++) {
      stream = with(stream, parts[i].strip(), end);
    }
    return StreamSettings.check(List.of(stream), end).get(0);
  }

  private static StreamSettings udp(String name, String place, String text) {
    if (!place.matches("(\\[.*]:|[^:]*:)?-?\\d+")) {
      throw malformed(text);
    }
    // A group's zone names its interface, which need not be up yet.
    Matcher group = Pattern.compile("(?i)(\\[ff[^%]*)%([\\w.-]+)(].*)").matcher(place);
    String address = group.matches() ? group.group(1) + group.group(3) : place;
    var program =
        new Program.Udp(Addresses.laterLocal(address, InetAddress.getLoopbackAddress(), 0));
    StreamSettings stream = StreamSettings.of(name, program);
    return group.matches() ? stream.withInterface(group.group(2)) : stream;
  }

  private static StreamSettings with(StreamSettings stream, String setting, Role end) {
    String[] words = setting.split("\\s*=\\s*", 2);
    String value = words.length == 2 ? words[1] : "";
    if (words[0].equals("deadline") && !value.isEmpty()) {
      return stream.withDeadline(new Converters.Deadline().convert(value));
    }
    if (words[0].equals("interface") && !value.isEmpty()) {
      return stream.withInterface(value);
    }
    if (setting.equals("unordered")) {
      return stream.unordered();
    }
    throw new BadInputException(
        "%s is no setting of a stream; there are %s and interface=NAME"
            .formatted(
                Printable.quoted(setting), end == Role.SOURCE ? "deadline=TIME" : "unordered"));
  }

  private static BadInputException malformed(String text) {
    return new BadInputException(
        Printable.quoted(text)
            + " is not of the form udp://[ADDR]:PORT or tun://DEVICE, as video=udp://127.0.0.1:5000 is");
  }
}
