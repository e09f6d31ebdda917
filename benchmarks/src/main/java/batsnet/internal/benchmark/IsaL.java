package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;

/** Compiles and runs {@code isal.c}. Paths are from the project's root. */
final class IsaL {
  private static final String SOURCE = "benchmarks/src/main/c/isal.c";
  private static final String PROGRAM = "benchmarks/target/isal";
  private static final int WARM_UPS = 2;

  private IsaL() {}

  static double callsPerSecond(int packetsIn, int packetsOut, int packetBytes, String kernel)
      throws IOException, InterruptedException {
    run("cc", "-O2", "-Wall", "-Wextra", "-o", PROGRAM, SOURCE, "-lisal");
    String rates =
        run(
            PROGRAM,
            packetsIn,
            packetsOut,
            packetBytes,
            WARM_UPS,
            Runs.COUNT,
            Runs.LENGTH_MS,
            kernel);
    return Runs.median(rates.lines().mapToDouble(Double::parseDouble));
  }

  private static String run(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command[0] + " failed; the ISA-L baseline needs libisal-dev");
    }
    return output;
  }
}
