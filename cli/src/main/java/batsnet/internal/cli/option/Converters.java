package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.testbed.medium.WifiRate;
import batsnet.internal.text.Names;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Ranges;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;

/**
 * How the text of an option becomes its value. Numbers, booleans, enums, {@link Path}, {@link
 * Duration} and {@link InetAddress} are read by type; for the rest, an option names a class here as
 * its {@code converter}. A converter refuses a value by throwing {@link BadInputException}.
 */
public final class Converters {
  private Converters() {}

  /** Reads a probability, such as 0.2 or 20%. */
  static final class Probability implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Units.probability(text);
    }
  }

  /** Reads a rate such as 20mbit, in bits per second. */
  public static final class Rate implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return Ranges.rate(Units.bitsPerSecond(text));
    }
  }

  /** Reads a cap on the rate, or "auto" for no cap. */
  public static final class RateOrAuto implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return lowerCase(text).equals("auto") ? Transmitter.NO_CAP : new Rate().convert(text);
    }
  }

  /** Reads one of the rates at which a Wi-Fi radio can broadcast, such as 6mbit. */
  static final class BroadcastRate implements ITypeConverter<WifiRate> {
    @Override
    public WifiRate convert(String text) {
      long bitsPerSecond = Units.bitsPerSecond(text);
      return WifiRate.BROADCAST.stream()
          .filter(rate -> rate.bitsPerSecond() == bitsPerSecond)
          .findFirst()
          .orElseThrow(() -> refusal(text, "1mbit, 6mbit, 12mbit or 24mbit"));
    }
  }

  /** Reads a signal-to-noise ratio in dB, such as 18. */
  static final class SignalToNoise implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      boolean negative = text.matches("-[\\d.]+");
      double decibels = negative ? -Units.number(text.substring(1)) : Units.number(text);
      if (decibels < -30 || decibels > 60) {
        throw refusal(text, "between -30 and 60 dB");
      }
      return decibels;
    }
  }

  /** Reads how long to wait for a silent peer, such as 30s. */
  public static final class Timeout implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Duration timeout = Units.duration(text);
      if (timeout.toSeconds() < 1 || timeout.toDays() > 365) {
        throw refusal(text, "between a second and a year");
      }
      return timeout;
    }
  }

  /** Reads a size such as 8MB, in bytes. */
  public static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return Units.bytes(text);
    }
  }

  /** {@code HOST[:PORT]}. */
  public static final class Peer implements ITypeConverter<InetSocketAddress> {
    @Override
    public InetSocketAddress convert(String text) {
      return Addresses.peer(text);
    }
  }

  /** {@code HOST[:PORT]}, where the name may resolve only once the network is up. */
  public static final class LaterPeer implements ITypeConverter<InetSocketAddress> {
    @Override
    public InetSocketAddress convert(String text) {
      return Addresses.laterPeer(text);
    }
  }

  /** A port of this host. */
  public static final class Port implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return Addresses.localPort(text);
    }
  }

  /** {@code [ADDR:]PORT}, on every interface unless an address is given. */
  static final class Listen implements ITypeConverter<InetSocketAddress> {
    @Override
    public InetSocketAddress convert(String text) {
      return Addresses.laterLocal(
          text, new InetSocketAddress(0).getAddress(), SocketSettings.DEFAULT_PORT);
    }
  }

  /** {@code [ADDR:]PORT}, on loopback unless an address is given; or the page's URL. */
  public static final class Http implements ITypeConverter<InetSocketAddress> {
    @Override
    public InetSocketAddress convert(String text) {
      String address = text.replaceFirst("^http://([^/]*).*", "$1");
      return Addresses.local(address, InetAddress.getLoopbackAddress(), Addresses.HTTP_PORT);
    }
  }

  /** The deadline of a tunnel. */
  public static final class Deadline implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Ranges.deadline(Units.duration(text));
    }
  }

  /** The name of a node. */
  public static final class Name implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      return NodeName.check(text);
    }
  }

  /** A secret that fits in an HTTP header. A refusal does not show it. */
  public static final class Token implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      if (!text.matches("[!-~]{1,256}")) {
        throw new BadInputException("a token is 1 to 256 ASCII characters, without spaces");
      }
      return text;
    }
  }

  /** A whole number within bounds, which a subclass gives. */
  abstract static class Between implements ITypeConverter<Integer> {
    private final int min;
    private final int max;

    Between(int min, int max) {
      this.min = min;
      this.max = max;
    }

    @Override
    public Integer convert(String text) {
      return (int) whole(text, min, max);
    }
  }

  /** A relay's place in a chain. */
  public static final class RelayHop extends Between {
    RelayHop() {
      super(Hop.FIRST_RELAY, Hop.LAST_RELAY);
    }
  }

  /** The relays of a chain, which may have none. */
  public static final class RelayCount extends Between {
    RelayCount() {
      super(0, Hop.LAST_RELAY);
    }
  }

  /** The sinks of one source. */
  public static final class SinkCount extends Between {
    SinkCount() {
      super(1, Limits.MAX_SINKS);
    }
  }

  /**
   * A converter that calls a function. It is a record, since a lambda would keep all converters,
   * picocli's too, out of the class archive.
   */
  private record By<T>(Function<String, T> reader) implements ITypeConverter<T> {
    @Override
    public T convert(String text) {
      return reader.apply(text);
    }
  }

  /** Installs the converters that go by type. */
  public static void register(CommandLine line) {
    line.registerConverter(Path.class, new By<>(Converters::path));
    line.registerConverter(Duration.class, new By<>(Units::duration));
    line.registerConverter(InetAddress.class, new By<>(Addresses::group));
    register(line, boolean.class, Boolean.class, Converters::bool);
    register(line, double.class, Double.class, Units::number);
    register(line, long.class, Long.class, text -> whole(text, Long.MIN_VALUE, Long.MAX_VALUE));
    register(line, int.class, Integer.class, text -> (int) whole(text, 0, Integer.MAX_VALUE));
    for (ArgSpec arg : line.getCommandSpec().args()) {
      Class<?> type = arg.auxiliaryTypes()[0];
      if (type.isEnum()) {
        registerEnum(line, type);
      }
    }
  }

  private static <T> void register(
      CommandLine line, Class<T> primitive, Class<T> boxed, Function<String, T> reader) {
    By<T> converter = new By<>(reader);
    line.registerConverter(primitive, converter).registerConverter(boxed, converter);
  }

  private static <T> void registerEnum(CommandLine line, Class<T> type) {
    line.registerConverter(type, new By<>(text -> Names.constant(type, text)));
  }

  static boolean bool(String text) {
    return switch (lowerCase(text)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw refusal(text, "true or false");
    };
  }

  static Path path(String text) {
    if (text.isEmpty() || text.contains("\0")) {
      throw refusal(text, "a file name");
    }
    return text.equals("-") ? Path.of(text) : Utf8Paths.inWorkingFolder(Utf8Paths.of(text));
  }

  private static long whole(String text, long min, long max) {
    if (!text.strip().matches("[+-]?\\d{1,30}")) {
      throw refusal(text, "a whole number");
    }
    var number = new BigInteger(text.strip());
    if (number.bitLength() >= Long.SIZE || number.longValue() < min || number.longValue() > max) {
      throw refusal(text, "between " + min + " and " + max);
    }
    return number.longValue();
  }

  private static String lowerCase(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  private static BadInputException refusal(String text, String expected) {
    return new BadInputException(Printable.quoted(text) + " is not " + expected);
  }
}
