package batsnet.internal.text;

import batsnet.core.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Reads and writes quantities, the same way in every locale. The readers take any letter case,
 * spaces around the number and a decimal comma. They throw {@link BadInputException} with a message
 * that starts with the quoted value, so a caller need only put the setting's name in front.
 */
public final class Units {
  private static final Map<String, Long> BITS_PER_SECOND = bitsPerSecondByUnit();

  /** MB, MiB/s, MBps, Mbyte/s, and Mb, which differs from MB only by case. */
  private static final Pattern BYTE_RATE =
      Pattern.compile("(?i:[kmg]?i?(b|bytes?)(/s)?)|[kKmMgG]?Bps");

  private static final Map<String, Long> BYTES =
      Map.of(
          "", 1L,
          "b", 1L,
          "kb", 1_000L,
          "mb", 1_000_000L,
          "gb", 1_000_000_000L,
          "tb", 1_000_000_000_000L,
          "kib", 1L << 10,
          "mib", 1L << 20,
          "gib", 1L << 30,
          "tib", 1L << 40);

  private static final Map<String, Long> NANOSECONDS =
      Map.of(
          "ns", 1L,
          "us", 1_000L,
          "\u00b5s", 1_000L,
          "ms", 1_000_000L,
          "s", 1_000_000_000L,
          "sec", 1_000_000_000L,
          "m", 60_000_000_000L,
          "min", 60_000_000_000L,
          "h", 3_600_000_000_000L);

  private Units() {}

  /** Reads a plain number that is not negative: 8, 1.5 or 1,5. */
  public static double number(String text) {
    Quantity number = Quantity.parse(text, "a number such as 8 or 1.5");
    if (!number.unit().isEmpty()) {
      throw number.refusal("must be a plain number, with no unit");
    }
    return number.amount().doubleValue();
  }

  /** Reads 0.2 or 20%, as a number from 0 to 1. */
  public static double probability(String text) {
    Quantity chance = Quantity.parse(text, "a probability such as 0.2 or 20%");
    BigDecimal share =
        switch (chance.unit()) {
          case "" -> chance.amount();
          case "%" -> chance.amount().movePointLeft(2);
          default -> throw chance.refusal("has an unknown unit; write 0.2 or 20%");
        };
    if (share.compareTo(BigDecimal.ONE) > 0) {
      throw chance.refusal("is not a probability; use 0 to 1, or 0% to 100%");
    }
    return share.doubleValue();
  }

  /** Reads a rate above zero: 500kbit, 20mbit or 1gbit. */
  public static long bitsPerSecond(String text) {
    Quantity rate = Quantity.parse(text, "a rate such as 500kbit or 20mbit");
    if (BYTE_RATE.matcher(rate.unit()).matches()) {
      throw rate.refusal("looks like bytes; give the rate in kbit, mbit or gbit (1 MB/s is 8mbit)");
    }
    long bitsPerSecond = rate.scaled(BITS_PER_SECOND, "kbit, mbit or gbit");
    if (bitsPerSecond == 0) {
      throw rate.refusal("is too slow; a rate must be above zero");
    }
    return bitsPerSecond;
  }

  /** Reads a size: 1280, 8MB (powers of 1000) or 24MiB (powers of 1024). */
  public static long bytes(String text) {
    return Quantity.parse(text, "a size such as 8MB or 24MiB")
        .scaled(BYTES, "B, kB, MB, GB, KiB, MiB or GiB");
  }

  /** Reads a time: 20ms, 30s or 2m. Only zero needs no unit. */
  public static Duration duration(String text) {
    Quantity time = Quantity.parse(text, "a time such as 20ms or 30s");
    if (time.unit().isEmpty() && time.amount().signum() == 0) {
      return Duration.ZERO;
    }
    return Duration.ofNanos(time.scaled(NANOSECONDS, "ms, s, m or h"));
  }

  /** Reads a time where a bare number means seconds. */
  public static Duration seconds(String text) {
    Quantity time = Quantity.parse(text, "a number of seconds");
    Quantity withUnit = time.unit().isEmpty() ? new Quantity(time.amount(), "s", text) : time;
    return Duration.ofNanos(withUnit.scaled(NANOSECONDS, "ms, s, m or h"));
  }

  /** Writes a rate for people to read, to three figures: 9.6 kbit/s, 3.35 Mbit/s. */
  public static String speed(double bitsPerSecond) {
    if (!Double.isFinite(bitsPerSecond)) {
      return "unknown";
    }
    BigDecimal rounded = new BigDecimal(bitsPerSecond, new MathContext(3));
    return inThousands(rounded, List.of(" bit/s", " kbit/s", " Mbit/s", " Gbit/s"));
  }

  public static String speed(long bitsPerSecond) {
    return speed((double) bitsPerSecond);
  }

  /**
   * Writes the setting of a rate exactly, in the form that {@link #bitsPerSecond} reads: 1.5mbit.
   */
  public static String rate(long bitsPerSecond) {
    return inThousands(BigDecimal.valueOf(bitsPerSecond), List.of("bit", "kbit", "mbit", "gbit"));
  }

  /** Writes a size to three figures: 25.2 MB. */
  public static String size(long bytes) {
    BigDecimal rounded = new BigDecimal(bytes, new MathContext(3));
    return inThousands(rounded, List.of(" B", " kB", " MB", " GB", " TB"));
  }

  /** Writes a time exactly, in the form that {@link #duration} reads: 20ms, 1.5s, 2m. */
  public static String time(Duration time) {
    if (time.isZero()) {
      return "0s";
    }
    if (time.equals(Duration.ofMinutes(time.toMinutes()))) {
      return time.toMinutesPart() == 0 ? time.toHours() + "h" : time.toMinutes() + "m";
    }
    return inThousands(BigDecimal.valueOf(time.toNanos()), List.of("ns", "us", "ms", "s"));
  }

  /** Writes a finite share to a tenth of a percent: 20%, 19.7%. */
  public static String percent(double share) {
    return plain(BigDecimal.valueOf(100 * share).setScale(1, RoundingMode.HALF_UP)) + "%";
  }

  private static String inThousands(BigDecimal amount, List<String> units) {
    int digits = amount.precision() - amount.scale();
    int power = Math.min(Math.max(0, digits - 1) / 3, units.size() - 1);
    return plain(amount.movePointLeft(3 * power)) + units.get(power);
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  private static Map<String, Long> bitsPerSecondByUnit() {
    Map<String, Long> factors = new HashMap<>();
    long factor = 1;
    for (String prefix : List.of("", "k", "m", "g")) {
      for (String spelling : List.of("bit", "bits", "bit/s", "bits/s", "bps")) {
        factors.put(prefix + spelling, factor);
      }
      factor *= 1000;
    }
    return Map.copyOf(factors);
  }
}
