package batsnet.internal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times one {@code @Benchmark} method in a JVM of its own, with the product's flags. */
final class Jmh {
  private static final String PRODUCT_OPTIONS = "cli/src/main/dist/jvm.options";

  /**
   * The product's flags make the JIT compiler wait, so it takes long to finish with the decoder.
   */
  private static final int WARM_UPS = 75;

  private Jmh() {}

  /** Our MB/s, and ISA-L's in the turn after. */
  record Turn(double ours, double isaL) {}

  static double callsPerSecond(Class<?> type, String method, Map<String, String> params)
      throws RunnerException {
    return Runs.median(
        run(options(type, method, params)).mapToDouble(run -> run.getPrimaryResult().getScore()));
  }

  /**
   * Returns the turn with the median ratio.
   *
   * @param packets how many the method makes in a call
   * @param isaLPackets how many ISA-L is to make of each batch
   */
  static Turn besideIsaL(
      Class<?> type, String method, Map<String, String> params, int packets, int isaLPackets)
      throws IOException, RunnerException {
    IsaL.compile();
    List<Turn> turns =
        run(options(type, method, params).addProfiler(IsaL.class, "" + isaLPackets))
            .map(
                run ->
                    new Turn(
                        run.getPrimaryResult().getScore() * KernelBenchmark.megabytes(packets),
                        requireNonNull(run.getSecondaryResults().get(IsaL.RATE)).getScore()))
            .sorted(Comparator.comparingDouble(turn -> turn.ours() / turn.isaL()))
            .toList();
    return turns.get(turns.size() / 2);
  }

  private static ChainedOptionsBuilder options(
      Class<?> type, String method, Map<String, String> params) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(type.getName() + "." + method) + "$")
            .forks(1)
            .jvmArgsAppend("@" + PRODUCT_OPTIONS)
            .warmupIterations(WARM_UPS)
            .warmupTime(TimeValue.milliseconds(Runs.LENGTH_MS))
            .measurementIterations(Runs.COUNT)
            .measurementTime(TimeValue.milliseconds(Runs.LENGTH_MS))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    params.forEach(options::param);
    return options;
  }

  private static Stream<IterationResult> run(ChainedOptionsBuilder options) throws RunnerException {
    return new Runner(options.build())
        .runSingle().getBenchmarkResults().stream()
            .flatMap(fork -> fork.getIterationResults().stream());
  }
}
