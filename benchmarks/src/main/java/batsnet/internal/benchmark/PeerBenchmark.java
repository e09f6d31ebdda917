package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file across three hosts whose kernels lose packets, by batsnet and by other tools. */
final class PeerBenchmark {
  private static final int ROUNDS = 3;

  /** A peer that hangs on a lost handshake gets another go, and only its finished runs count. */
  private static final int PEER_RETRIES = 4;

  private static final long FILE_BYTES = 28_000_000;
  private static final int MEGABITS = 10;

  /** Losses in percent, the peers that finish at them, and the share of the link rate to reach. */
  private record Case(String losses, List<String> peers, double target) {}

  private static final List<Case> CASES =
      List.of(
          new Case("20 20 80", List.of("udpcast", "uftp"), 0.75),
          new Case("10 40 70", List.of("uftp"), 0.79));

  private PeerBenchmark() {}

  static List<Row> rows() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (Case each : CASES) {
      String measure = "File goodput, loss " + each.losses().replace(' ', '/');
      double ours = shareOfLink("batsnet", each.losses(), 0);
      rows.add(
          new Row.Ratio(
              measure + ", to the link", "Mbit/s", ours * MEGABITS, MEGABITS, each.target()));
      for (String peer : each.peers()) {
        double theirs = shareOfLink(peer, each.losses(), PEER_RETRIES);
        rows.add(
            new Row.Ratio(
                measure + ", to " + peer, "Mbit/s", ours * MEGABITS, theirs * MEGABITS, 1));
      }
    }
    return rows;
  }

  private static double shareOfLink(String tool, String losses, int retries) throws IOException {
    double[] seconds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      seconds[round] = seconds(tool, losses);
      for (int retry = 0; retry < retries && Double.isNaN(seconds[round]); retry++) {
        seconds[round] = seconds(tool, losses);
      }
      if (Double.isNaN(seconds[round])) {
        throw new IOException(tool + " did not deliver the file");
      }
      System.err.printf("  %s at %s: %.2f s%n", tool, losses, seconds[round]);
    }
    return FILE_BYTES * 8e-6 / Runs.median(Arrays.stream(seconds)) / MEGABITS;
  }

  private static double seconds(String tool, String losses) throws IOException {
    String links = "1-2:%s,2-3:%s,1-3:%s".formatted((Object[]) losses.split(" "));
    List<String> command =
        List.of(
            "tools/radio-hosts",
            MEGABITS + "mbit",
            links,
            "benchmarks/peer",
            tool,
            "" + FILE_BYTES,
            "" + MEGABITS);
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    return process.onExit().join().exitValue() == 0 ? Long.parseLong(printed) / 1e6 : Double.NaN;
  }
}
