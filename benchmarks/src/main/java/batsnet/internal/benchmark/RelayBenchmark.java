package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A whole relay on one core beside a plain forwarder, each given more than it can take. */
final class RelayBenchmark {
  private static final int ROUNDS = 3;

  private record Run(double packetsPerSecond, double garbageBytes) {}

  private RelayBenchmark() {}

  static List<Row> rows() throws IOException {
    List<Run> relay = new ArrayList<>();
    List<Run> forwarder = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      relay.addAll(runs("relay"));
      forwarder.addAll(runs("forwarder"));
    }
    return List.of(
        new Row.Ratio("Relay on one core", "packets/s", speed(relay), speed(forwarder), 0.75),
        new Row.Cost("Garbage per packet", "B", garbage(relay), garbage(forwarder)));
  }

  private static List<Run> runs(String subject) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String lastCore = String.valueOf(Runtime.getRuntime().availableProcessors() - 1);
    Process process =
        new ProcessBuilder(
                "taskset",
                "-c",
                lastCore,
                java,
                "@cli/src/main/dist/jvm.options",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                "-cp",
                System.getProperty("java.class.path"),
                Subject.class.getName(),
                subject)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      String port = lines.readLine();
      if (port == null) {
        throw new IOException("the " + subject + " did not start");
      }
      var target = new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
      Load load = new Load(target, subject.equals("relay"));
      try (load) {
        return lines
            .lines()
            .map(line -> line.split(" "))
            .map(cells -> new Run(Double.parseDouble(cells[0]), Double.parseDouble(cells[1])))
            .toList();
      }
    } finally {
      process.destroy();
    }
  }

  private static double speed(List<Run> runs) {
    return Runs.median(runs.stream().mapToDouble(Run::packetsPerSecond));
  }

  private static double garbage(List<Run> runs) {
    return Runs.median(runs.stream().mapToDouble(Run::garbageBytes));
  }
}
