package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.KernelBenchmark.BATCH;
import static batsnet.internal.benchmark.KernelBenchmark.PAYLOAD_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;

/**
 * Runs {@code isal.c} after each of JMH's runs. A shared machine can halve its speed for seconds at
 * a time, so a baseline must be measured in turns with our code. Paths are from the project's root.
 */
public final class IsaL implements InternalProfiler {
  /** The name of the result: ISA-L's MB/s of output. */
  static final String RATE = "isal";

  private static final String SOURCE = "benchmarks/src/main/c/isal.c";
  private static final String PROGRAM = "benchmarks/target/isal";

  private final int packetsOut;

  /** For JMH, which passes the number of packets to make of each batch. */
  public IsaL(String packetsOut) {
    this.packetsOut = Integer.parseInt(packetsOut);
  }

  static void compile() throws IOException {
    run("cc", "-O2", "-Wall", "-Wextra", "-o", PROGRAM, SOURCE, "-lisal");
  }

  @Override
  public String getDescription() {
    return "ISA-L's rate";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    if (iteration.getType() == IterationType.WARMUP) {
      return List.of();
    }
    try {
      String kernel = benchmark.getParam("kernelName");
      String calls = run(PROGRAM, BATCH, packetsOut, PAYLOAD_BYTES, Runs.LENGTH_MS, kernel);
      double rate = Double.parseDouble(calls) * KernelBenchmark.megabytes(packetsOut);
      return List.of(new ScalarResult(RATE, rate, "MB/s", AggregationPolicy.AVG));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String run(Object... command) throws IOException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command[0] + " failed; the ISA-L baseline needs libisal-dev");
    }
    return output;
  }
}
