package batsnet.internal.benchmark;

import java.util.Map;
import java.util.regex.Pattern;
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

  static double callsPerSecond(Class<?> type, String method, Map<String, String> params)
      throws RunnerException {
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
    return Runs.median(
        new Runner(options.build())
            .runSingle().getBenchmarkResults().stream()
                .flatMap(fork -> fork.getIterationResults().stream())
                .mapToDouble(run -> run.getPrimaryResult().getScore()));
  }
}
