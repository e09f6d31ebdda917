package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The {@code testbed} and {@code simulate} commands on fast links, long delays and long bursts. */
final class TestbedBenchmark {
  private static final int ROUNDS = 3;
  private static final String NEARLY_CLEAN = "--loss-sr 0.01 --loss-rd 0.01 --loss-sd 1";

  private TestbedBenchmark() {}

  /** Three nodes in one process, with a cap that the processor cannot reach. */
  static List<Row> realTime() throws IOException {
    return List.of(
        new Row.Ratio(
            "testbed --size 100MB, --rate 1gbit to --rate 300mbit",
            "Mbit/s",
            goodput("1gbit"),
            goodput("300mbit"),
            1));
  }

  /** Seeded, so every machine gives the same figures. */
  static List<Row> virtualTime() throws IOException {
    return List.of(
        besideCapacity("--packets 200000 --rate 100mbit --delay 300ms", 0.93),
        besideCapacity("--packets 200000 --rate 100mbit --delay 50ms", 0.93),
        besideCapacity("--packets 200000 --rate 10mbit --delay 300ms", 0.93),
        besideCapacity("--packets 200000 --rate 1gbit --delay 50ms", 0.93),
        besideCapacity("--packets 200000 --rate 100mbit --delay 300ms " + NEARLY_CLEAN, 0.93),
        // Here the first packet's journey alone would be 7% of a transfer of 200,000.
        besideCapacity("--packets 1000000 --rate 300mbit --delay 300ms", 0.93),
        besideCapacity("--packets 1000000 --rate 100mbit --delay 1s", 0.93),
        besideCapacity("--packets 200000 --burst 50", 0.98));
  }

  private static double goodput(String rate) throws IOException {
    double[] rounds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      JsonObject result = run("testbed --size 100MB --rate " + rate);
      rounds[round] = 8e-6 * result.get("bytes").getAsLong() / result.get("seconds").getAsDouble();
    }
    return Runs.median(Arrays.stream(rounds));
  }

  private static Row besideCapacity(String flags, double target) throws IOException {
    JsonObject result = run("simulate " + flags);
    return new Row.Ratio(
        "simulate " + flags + ", to capacity",
        "per slot",
        result.get("efficiency").getAsDouble(),
        result.get("capacity").getAsDouble(),
        target);
  }

  private static JsonObject run(String arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("./batsnet"));
    command.addAll(List.of((arguments + " --json").split(" ", -1)));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("batsnet " + arguments + " failed");
    }
    return JsonParser.parseString(printed).getAsJsonObject();
  }
}
