package batsnet.internal.text;

import batsnet.core.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number that is not negative and the unit after it, as a person typed them.
 *
 * @param unit as typed; empty if there was none
 * @param typed the whole text, for messages
 */
record Quantity(BigDecimal amount, String unit, String typed) {
  /** The bounds on digits keep the arithmetic cheap and every amount within a double's range. */
  private static final Pattern FORM =
      Pattern.compile(
          "\\h*+([+\\-\u2212]?)((?:\\d{1,30}(?:[.,]\\d{0,30})?|[.,]\\d{1,30})(?:[eE][+-]?\\d{1,2})?)"
              + "\\h*+([\\p{L}%/]*+)\\h*+");

  /** Matches numbers such as 1,000, whose comma may separate thousands or decimals. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

  /** Reads {@code typed}; {@code expected} completes the message "'x' is not ...". */
  static Quantity parse(String typed, String expected) {
    Matcher form = FORM.matcher(typed);
    if (!form.matches()) {
      throw refusal(typed, "is not " + expected);
    }
    String digits = form.group(2);
    if (AMBIGUOUS.matcher(digits).matches()) {
      throw refusal(
          typed,
          "is ambiguous; write " + digits.replace(",", "") + " or " + digits.replace(',', '.'));
    }
    BigDecimal amount = new BigDecimal(digits.replace(',', '.'));
    boolean minus = !form.group(1).isEmpty() && !form.group(1).equals("+");
    if (minus && amount.signum() != 0) {
      throw refusal(typed, "is negative");
    }
    return new Quantity(amount, form.group(3), typed);
  }

  /**
   * The amount in the smallest unit, to the nearest whole one.
   *
   * @param factors the size of each unit, by its name in lower case
   * @param advice the units to suggest when this one is unknown
   */
  long scaled(Map<String, Long> factors, String advice) {
    Long factor = factors.get(unit.toLowerCase(Locale.ROOT));
    if (factor == null) {
      throw refusal((unit.isEmpty() ? "needs a unit" : "has an unknown unit") + "; use " + advice);
    }
    BigDecimal scaled =
        amount.multiply(BigDecimal.valueOf(factor)).setScale(0, RoundingMode.HALF_UP);
    if (scaled.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw refusal("is too large");
    }
    return scaled.longValue();
  }

  BadInputException refusal(String cause) {
    return refusal(typed, cause);
  }

  private static BadInputException refusal(String typed, String cause) {
    return new BadInputException(Printable.quoted(typed.strip()) + " " + cause);
  }
}
