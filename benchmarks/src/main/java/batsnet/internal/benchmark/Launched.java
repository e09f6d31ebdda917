package batsnet.internal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The {@code batsnet} command as a user starts it from the checkout, watched from outside. */
final class Launched implements AutoCloseable {
  private final Process process;

  Launched(String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of("./batsnet"));
    command.addAll(List.of(args));
    process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  Duration cpuTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  double peakResidentMegabytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
        .filter(line -> line.startsWith("VmHWM:"))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
        .findFirst()
        .orElseThrow();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
