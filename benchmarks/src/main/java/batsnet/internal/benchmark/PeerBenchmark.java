package batsnet.internal.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file across three hosts whose kernels lose packets, by batsnet and by other tools. */
final class PeerBenchmark {
  private static final int ROUNDS = 3;

  private static final long FILE_BYTES = 28_000_000;
  private static final int MEGABITS = 10;

  /** Losses in percent, the peers that finish at them, and the share of the link rate to reach. */
  private record Case(String losses, List<String> peers, double target) {}

  private static final List<Case> CASES =
      List.of(
          new Case("20/20/80", List.of("udpcast", "uftp"), 0.75),
          new Case("10/40/70", List.of("uftp"), 0.79));

  private PeerBenchmark() {}

  static List<Row> rows() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (Case each : CASES) {
      String measure = "File goodput, loss " + each.losses();
      double ours = goodput("batsnet", each.losses());
      rows.add(new Row.Ratio(measure + ", to the link", "Mbit/s", ours, MEGABITS, each.target()));
      for (String peer : each.peers()) {
        double theirs = goodput(peer, each.losses());
        rows.add(new Row.Ratio(measure + ", to " + peer, "Mbit/s", ours, theirs, 1));
      }
    }
    return rows;
  }

  private static double goodput(String tool, String losses) throws IOException {
    RadioHosts hosts = RadioHosts.triangle(MEGABITS + "mbit", losses);
    double[] rounds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      rounds[round] = hosts.goodput(tool, FILE_BYTES, "" + MEGABITS * 1000, "PATIENCE_SECONDS=90");
    }
    return Runs.median(Arrays.stream(rounds));
  }
}
