package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.internal.cli.option.CodeOptions;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.Summary;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

class DispatcherTest {
  private static final List<Class<?>> COMMANDS = List.of(Measure.class, Crash.class);

  record Result(long bitsPerSecond, Objective objective, double[] tAvg, Map<Link, Double> ci95) {}

  @Command(name = "measure", description = "Reports its options.")
  static final class Measure implements Callable<Integer> {
    @Option(names = "--rate", paramLabel = "R", required = true, converter = Converters.Rate.class)
    long rate;

    @Option(names = "--objective", defaultValue = "time")
    Objective objective;

    @Mixin CodeOptions code;
    @Mixin Output output;

    @Override
    public Integer call() {
      double[] figures = {0.5, Double.POSITIVE_INFINITY};
      output.print(
          new Result(rate, objective, figures, Map.of(Link.SR, Double.NaN)),
          new Summary().add("batch size", code.batchSize()).add("mtu", "%d%nbytes", code.mtu()));
      return 0;
    }
  }

  @Command(name = "crash", description = "Throws.")
  static final class Crash implements Callable<Integer> {
    @Parameters(paramLabel = "KIND")
    String kind;

    @Override
    public Integer call() throws IOException {
      switch (kind) {
        case "input" -> throw new BadInputException("bad\nname");
        case "checked" -> throw new NoSuchFileException("a.bin");
        case "unchecked" -> throw new UncheckedIOException(new AccessDeniedException("b.bin"));
        case "context" -> throw new UncheckedIOException("writing", new IOException("disk full"));
        default -> throw new IllegalStateException(kind);
      }
    }
  }

  private static Run run(String... args) {
    return Run.of(COMMANDS, Map.of(), args);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          mesure                        | unknown command 'mesure'; did you mean 'measure'?
          fly                           | unknown command 'fly'; see 'batsnet --help'
          --json measure                | expected a command before --json
          measure                       | missing --rate R; see 'batsnet measure --help'
          measure --rate                | --rate needs a value
          measure --rate --json         | --rate needs a value
          measure --rtae 1mbit          | unknown option --rtae; did you mean '--rate'?
          measure --rate 1mbit --jsn=1  | unknown option --jsn; did you mean '--json'?
          measure --rate 1mbit more     | unexpected argument 'more'
          measure --rate 1furlong       | --rate: '1furlong' has an unknown unit
          measure --mtu 575             | --mtu: '575' is not between 576 and 9000
          measure --mtu 1e3             | --mtu: '1e3' is not a whole number
          measure --batch-size 65       | --batch-size: '65' is not between 4 and 64
          measure --batch-size 18446744073709551632 | --batch-size: '18446744073709551632' is not
          measure --objective packet    | --objective: 'packet' is not one of time, packets; did you
          crash                         | missing KIND
          crash input                   | bad?name
          """)
  void badUsageGivesOneLineThatNamesTheCause(String args, String cause) {
    assertThat(run(args.split(" ")).refusal()).startsWith(cause);
  }

  @Test
  void aFailureOfInputOrOutputGivesOneLineThatNamesTheCause() {
    assertThat(run("crash", "checked").failure()).isEqualTo("a.bin: no such file or folder");
    assertThat(run("crash", "unchecked").failure()).isEqualTo("b.bin: permission denied");
    assertThat(run("crash", "context").failure()).isEqualTo("writing: disk full");
  }

  @Test
  void aBugGivesItsStackTrace() {
    Run run = run("crash", "@bug");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("IllegalStateException: @bug", "\tat ");
  }

  @Test
  void aResultThatCannotBeWrittenIsAFailure() {
    var closed = new PrintWriter(new StringWriter());
    closed.close();
    var dispatcher =
        new Dispatcher(COMMANDS, closed, new PrintWriter(new StringWriter()), Map.of());
    assertThat(dispatcher.run("measure", "--rate", "1mbit")).isEqualTo(1);
  }

  @Test
  void noArgumentsGiveTheHelpAsAUsageError() {
    assertThat(run("--help").result()).contains("measure  Reports its options.");
    assertThat(run()).isEqualTo(new Run(2, "", run("--help").out()));
  }

  @Test
  void helpNeedsNoRequiredOption() {
    assertThat(run("measure", "--help").result())
        .startsWith("Usage: batsnet measure")
        .contains("--mtu BYTES")
        .isEqualTo(run("help", "measure").result());
  }

  @Test
  void jsonHasSnakeCaseNamesAndOnlyFiniteNumbers() {
    assertThat(run("measure", "--rate=2kbit", "--objective", "PACKETS", "--json").result())
        .isEqualTo(
            """
            {"bits_per_second":2000,"objective":"packets","t_avg":[0.5,null],"ci95":{"sr":null}}
            """);
  }

  @Test
  void aSummaryAlignsItsValues() {
    assertThat(run("measure", "--rate", "1mbit").result())
        .isEqualTo(
            """
            batch size  16
            mtu         1280
                        bytes
            """);
  }
}
