package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Future;

/** A {@link Subject} in a process of its own on the last core, and the flood that it gets. */
final class Flooded implements AutoCloseable {
  /** Enough for a flood to fill the subject's socket, or for the subject to empty it. */
  private static final int SETTLE_MS = 100;

  /** What a subject did in a run, with its garbage in bytes per packet. */
  record Run(double packetsPerSecond, double garbageBytes) {}

  private final Subject.Kind kind;
  private final Flood flood = new Flood();
  private final Process process;
  private final BufferedReader answers;
  private final InetSocketAddress address;

  Flooded(Subject.Kind kind) throws IOException {
    this.kind = kind;
    process =
        new ProcessBuilder(
                "taskset",
                "-c",
                String.valueOf(Runtime.getRuntime().availableProcessors() - 1),
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@cli/src/main/dist/jvm.options",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                "-cp",
                System.getProperty("java.class.path"),
                Subject.class.getName(),
                kind.name(),
                String.valueOf(flood.sinkAddress().getPort()))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(UTF_8);
    address = new InetSocketAddress(InetAddress.getLoopbackAddress(), (int) answer());
  }

  /** Floods the subject, and measures it for so long. */
  Run run(int milliseconds) throws IOException, InterruptedException {
    Future<?> sending = flood.start(address, kind == Subject.Kind.RELAY);
    Thread.sleep(SETTLE_MS);
    process.outputWriter(UTF_8).append(milliseconds + "\n").flush();
    Run run = new Run(answer(), answer());
    sending.cancel(false);
    Thread.sleep(SETTLE_MS);
    return run;
  }

  @Override
  public void close() {
    process.destroy();
    flood.close();
  }

  private double answer() throws IOException {
    String line = answers.readLine();
    if (line == null) {
      close();
      throw new IOException("the process under load has ended");
    }
    return Double.parseDouble(line);
  }
}
