package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.LossPattern;
import batsnet.internal.text.Names;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.wire.Limits;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;

/** One setting, and the values that {@code --sweep} gives it in turn. */
public record Sweep(Setting setting, List<Double> values) {
  public static final String LABEL = "NAME=VALUES";
  public static final String DESCRIPTION =
      "Repeat for each value of loss-sr, loss-rd, loss-sd, batch-size or t-avg, given as A,B,C or FROM:TO:STEP.";

  private static final int MAX_VALUES = 1000;
  private static final double MAX_T_AVG = 1024;

  /** What can be swept. Each prints as its flag is spelt. */
  public enum Setting {
    LOSS_SR(Link.SR, "loss from source to relay"),
    LOSS_RD(Link.RD, "loss from relay to sink"),
    LOSS_SD(Link.SD, "loss from source to sink"),
    BATCH_SIZE(null, "M, packets per batch"),
    T_AVG(null, "t_avg (recoded packets per batch)");

    private final @Nullable Link link;
    private final String axisLabel;

    Setting(@Nullable Link link, String axisLabel) {
      this.link = link;
      this.axisLabel = axisLabel;
    }

    public String axisLabel() {
      return axisLabel;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The setting at one of its values. Each method returns what that makes of a given setting. */
  public record Step(Setting setting, double value) {
    public LinkSettings links(LinkSettings given) {
      if (setting.link == null) {
        return given;
      }
      PerLink loss = PerLink.of(link -> link == setting.link ? value : given.lossAt(0).get(link));
      return given.withPattern(new LossPattern.Steady(loss));
    }

    public int batchSize(int given) {
      return setting == Setting.BATCH_SIZE ? (int) value : given;
    }

    public OptionalDouble tAvg() {
      return setting == Setting.T_AVG ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
  }

  public List<Step> steps() {
    return values.stream().map(value -> new Step(setting, value)).toList();
  }

  /** Refuses a flag that sets what is swept. */
  public void refuseRivals(CommandSpec command) {
    List<String> rivals =
        setting.link == null
            ? List.of("--" + setting)
            : List.of("--" + setting, "--schedule", "--traces");
    for (String rival : rivals) {
      if (command.commandLine().getParseResult().hasMatchedOption(rival)) {
        throw new BadInputException(
            "--sweep and " + rival + " both set " + setting + "; give only one");
      }
    }
  }

  /** Reads {@code NAME=A,B,C} or {@code NAME=FROM:TO:STEP}. */
  public static final class Converter implements ITypeConverter<Sweep> {
    @Override
    public Sweep convert(String text) {
      String[] sides = text.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException(
            Printable.quoted(text) + " is not NAME=VALUES, such as loss-rd=0:0.6:0.1");
      }
      Setting setting =
          sides[0].strip().equalsIgnoreCase("M")
              ? Setting.BATCH_SIZE
              : Names.constant(Setting.class, sides[0]);
      List<Double> values =
          sides[1].contains(":") ? range(setting, sides[1]) : read(setting, sides[1], ",");
      checkCount(values.size());
      values.forEach(value -> check(setting, value));
      return new Sweep(setting, values.stream().distinct().sorted().toList());
    }
  }

  private static List<Double> read(Setting setting, String text, String separator) {
    return Stream.of(text.split(separator, -1))
        .map(word -> setting.link == null ? Units.number(word) : Units.probability(word))
        .toList();
  }

  /** Counts in decimals, so that 0:0.3:0.1 ends at 0.3 and not just short of it. */
  private static List<Double> range(Setting setting, String text) {
    List<BigDecimal> parts = read(setting, text, ":").stream().map(BigDecimal::valueOf).toList();
    if (parts.size() != 3
        || parts.get(2).signum() <= 0
        || parts.get(0).compareTo(parts.get(1)) > 0) {
      throw new BadInputException(
          Printable.quoted(text) + " is not FROM:TO:STEP, rising by a step above 0");
    }
    BigDecimal steps = parts.get(1).subtract(parts.get(0)).divideToIntegralValue(parts.get(2));
    checkCount(steps.doubleValue() + 1);
    return IntStream.rangeClosed(0, steps.intValue())
        .mapToObj(i -> parts.get(0).add(parts.get(2).multiply(BigDecimal.valueOf(i))).doubleValue())
        .toList();
  }

  private static void checkCount(double values) {
    if (values > MAX_VALUES) {
      throw new BadInputException("a sweep has at most " + MAX_VALUES + " values");
    }
  }

  private static void check(Setting setting, double value) {
    if (setting == Setting.BATCH_SIZE
        && (value != Math.rint(value)
            || value < Limits.MIN_BATCH_SIZE
            || value > Limits.MAX_BATCH_SIZE)) {
      throw new BadInputException(
          "a batch size is a whole number from "
              + Limits.MIN_BATCH_SIZE
              + " to "
              + Limits.MAX_BATCH_SIZE);
    }
    if (setting == Setting.T_AVG && (value < 0 || value > MAX_T_AVG)) {
      throw new BadInputException("t-avg must be from 0 to " + (int) MAX_T_AVG);
    }
  }
}
