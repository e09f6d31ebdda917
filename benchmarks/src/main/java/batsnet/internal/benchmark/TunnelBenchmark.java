package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.RadioHosts.triangle;
import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.internal.text.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A live stream across hosts whose kernels lose packets, by batsnet and by SRT and RIST. */
final class TunnelBenchmark {
  private static final int SECONDS = 10;

  /** Names a file of "seconds,bytes" lines, such as the timing of a telemetry log. */
  private static final String TRACE_VARIABLE = "TELEMETRY_TRACE";

  private static final RadioHosts PAPER = triangle("10mbit", "20/20/80");

  /** What {@code benchmarks/stream} prints. */
  private record Result(double inTime, double p50Ms, double air) {
    double missedPercent() {
      return 100 * (1 - inTime);
    }
  }

  private record Stream(String name, RadioHosts hosts, int deadlineMs, String flags) {
    Result by(String tool) throws IOException {
      List<String> command = new ArrayList<>(List.of("tools/radio-hosts", hosts.medium()));
      command.addAll(List.of(hosts.links(), "benchmarks/stream", tool));
      command.addAll(List.of("" + deadlineMs, "" + SECONDS));
      command.addAll(List.of(flags.split(" (?=--)", -1)));
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String json = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      System.err.printf("  %s, %s: %s%n", tool, name, json);
      return Json.read(json, Result.class)
          .orElseThrow(() -> new IOException(tool + " did not carry the stream: " + name));
    }

    Row missed(Result result, double limitPercent) {
      return new Row.Limit(
          "%s, over %d ms".formatted(name, deadlineMs), "%", result.missedPercent(), limitPercent);
    }

    Row missed(double limitPercent) throws IOException {
      return missed(by("batsnet"), limitPercent);
    }
  }

  private TunnelBenchmark() {}

  static List<Row> rows() throws IOException {
    List<Row> rows = new ArrayList<>();
    rows.addAll(besidePeers(new Stream("6 Mbit/s", PAPER, 50, "--rate=6e6"), 3.0));
    rows.addAll(besidePeers(new Stream("4 Mbit/s", PAPER, 50, "--rate=4e6"), 3.3));
    rows.add(new Stream("4 Mbit/s in frames", PAPER, 100, "--rate=4e6 --frames=30").missed(0.1));

    Result clean =
        new Stream("No loss", triangle("10mbit", "0/0/100"), 50, "--rate=4e6").by("batsnet");
    rows.add(new Row.Limit("No loss, median delay", "ms", clean.p50Ms(), 3));
    rows.add(new Row.Limit("No loss, air", "bytes a byte", clean.air(), 2.4));

    RadioHosts wifi = triangle("wifi24", "20/20/80");
    rows.add(new Stream("4 Mbit/s on wifi24", wifi, 100, "--rate=4e6").missed(0.5));
    RadioHosts chain = new RadioHosts("10mbit", "chain:5:20:80", 1);
    rows.add(new Stream("4 Mbit/s over 3 relays", chain, 100, "--rate=4e6").missed(0.1));
    String trace = System.getenv(TRACE_VARIABLE);
    if (trace != null) {
      RadioHosts slow = triangle("500kbit", "20/20/80");
      rows.add(new Stream("Telemetry at 500 kbit/s", slow, 200, "--trace=" + trace).missed(0.1));
    }
    return rows;
  }

  private static List<Row> besidePeers(Stream stream, double mostAir) throws IOException {
    Result ours = stream.by("batsnet");
    List<Row> rows = new ArrayList<>();
    rows.add(stream.missed(ours, 0.1));
    rows.add(new Row.Limit(stream.name() + ", air", "bytes a byte", ours.air(), mostAir));
    for (String peer : List.of("srt", "rist")) {
      String measure = "%s, in time, to %s".formatted(stream.name(), peer);
      rows.add(new Row.Ratio(measure, "%", 100 * ours.inTime(), 100 * stream.by(peer).inTime(), 1));
    }
    return rows;
  }
}
