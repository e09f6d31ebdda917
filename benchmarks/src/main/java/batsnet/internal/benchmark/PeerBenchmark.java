package batsnet.internal.benchmark;

import batsnet.internal.text.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file across three hosts whose kernels lose packets, by batsnet and by other tools. */
final class PeerBenchmark {
  private static final int ROUNDS = 3;

  /**
   * The payload's share of an Ethernet frame at MTU 1500, once all headers and the tag are paid.
   */
  private static final double PAYLOAD_SHARE = 1405 / 1514.0;

  /** Neither peer can overhear, and with this policy batsnet's relay does not recode. */
  private static final String FORWARD = "forward";

  /**
   * One race.
   *
   * @param losses in percent, as "sr/rd/sd"
   * @param target the share of the line's rate to reach, or 0 where only the peers count
   * @param peers the tools to be level with, of those that finish at these losses
   */
  private record Case(long bytes, int megabits, String losses, double target, List<String> peers) {
    Case(long bytes, int megabits, String losses, double target, String... peers) {
      this(bytes, megabits, losses, target, List.of(peers));
    }

    /** The least cut of the triangle, as a share of the line's rate. */
    double limit() {
      double[] loss = Arrays.stream(losses.split("/", -1)).mapToDouble(Integer::parseInt).toArray();
      double fromSource = 1 - loss[0] * loss[2] / 1e4;
      double intoSink = 2 - (loss[1] + loss[2]) / 100;
      return PAYLOAD_SHARE * Math.min(fromSource, intoSink);
    }

    @Override
    public String toString() {
      return "%s at %d Mbit/s, loss %s".formatted(Units.size(bytes), megabits, losses);
    }
  }

  private PeerBenchmark() {}

  /** Lines of 10 Mbit/s. */
  static List<Row> slowLines() throws IOException {
    return rows(
        new Case(28_000_000, 10, "20/20/80", 0.76, "udpcast", "uftp", FORWARD),
        new Case(28_000_000, 10, "10/40/70", 0.79, "uftp", FORWARD),
        new Case(28_000_000, 10, "2/2/100", 0.87),
        new Case(8_000_000, 10, "5/5/100", 0, "udpcast", "uftp"),
        new Case(2_000_000, 10, "20/20/80", 0, "udpcast", "uftp"),
        new Case(100_000, 10, "20/20/80", 0, "uftp"));
  }

  /** Lines of 100 Mbit/s. */
  static List<Row> fastLines() throws IOException {
    return rows(
        new Case(200_000_000, 100, "20/20/80", 0.73),
        new Case(100_000_000, 100, "1/1/100", 0.85, "uftp"));
  }

  private static List<Row> rows(Case... cases) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (Case each : cases) {
      double ours = goodput(each, "batsnet");
      if (each.target() > 0) {
        String measure = "%s, to the line (limit %.2f)".formatted(each, each.limit());
        rows.add(new Row.Ratio(measure, "Mbit/s", ours, each.megabits(), each.target()));
      }
      for (String peer : each.peers()) {
        rows.add(new Row.Ratio(each + ", to " + peer, "Mbit/s", ours, goodput(each, peer), 1));
      }
    }
    return rows;
  }

  private static double goodput(Case race, String tool) throws IOException {
    RadioHosts hosts = RadioHosts.triangle(race.megabits() + "mbit", race.losses());
    boolean forward = tool.equals(FORWARD);
    double[] rounds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      rounds[round] =
          hosts.goodput(
              forward ? "batsnet" : tool,
              race.bytes(),
              "" + race.megabits() * 1000,
              "PATIENCE_SECONDS=90",
              "BATSNET_POLICY=" + (forward ? FORWARD : ""));
    }
    return Runs.median(Arrays.stream(rounds));
  }
}
