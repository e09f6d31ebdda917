package batsnet.internal.benchmark;

import batsnet.internal.testbed.medium.WifiFlood;
import batsnet.internal.testbed.medium.WifiRate;
import batsnet.internal.testbed.medium.WifiSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The simulator's 802.11n channel beside that of ns-3, under the same streams. Both run in virtual
 * time, so the figures do not depend on the machine.
 */
final class WifiModelBenchmark {
  /** One seed's goodput may lie a tenth from the mean, since fading is drawn once for each link. */
  private static final int SEEDS = 16;

  private static final int SECONDS = 10;
  private static final double TOLERANCE = 0.1;
  private static final long SATURATING_UNICAST = 70_000_000;
  private static final long SATURATING_BROADCAST = 8_000_000;

  private final String ns3;
  private final List<Row> rows = new ArrayList<>();

  private WifiModelBenchmark() throws IOException {
    ns3 = Commands.output(List.of("tools/ns3-build", "wifi-n-flood"));
  }

  static List<Row> rows() throws IOException {
    WifiModelBenchmark benchmark = new WifiModelBenchmark();
    for (int snrDb : List.of(9, 14, 18, 28)) {
      benchmark.saturateByUnicast(1, snrDb, 0);
    }
    benchmark.saturateByUnicast(2, 9, 0);
    benchmark.saturateByUnicast(2, 14, 2);
    benchmark.saturateByUnicast(2, 18, 8);
    benchmark.saturateByUnicast(2, 28, 18);
    benchmark.saturateByUnicast(4, 14, 2);
    benchmark.halfLoad(9, 6_000_000);
    benchmark.halfLoad(18, 15_000_000);
    benchmark.saturateByBroadcast(1, 4, 0, WifiRate.OFDM_6);
    benchmark.saturateByBroadcast(1, 18, 0, WifiRate.OFDM_6);
    benchmark.saturateByBroadcast(2, 18, 8, WifiRate.OFDM_6);
    benchmark.saturateByBroadcast(1, 9, 0, WifiRate.DSSS_1);
    return benchmark.rows;
  }

  private void saturateByUnicast(int hops, int nearDb, int farDb) throws IOException {
    WifiSettings settings = WifiSettings.of(nearDb, nearDb, farDb);
    Pair runs = run(new WifiFlood(settings, hops, true, SATURATING_UNICAST));
    String name = "Unicast, " + path(hops, nearDb, farDb);
    rows.add(runs.row(name + ": goodput", "Mbit/s", WifiFlood.Result::megabits));
    rows.add(runs.row(name + ": median delay", "ms", WifiFlood.Result::delayMs));
    rows.add(runs.row(name + ": aggregate", "packets", WifiFlood.Result::aggregate));
  }

  /** A stream that fits the link waits only in fades, which the tail of its delay shows. */
  private void halfLoad(int snrDb, long bitsPerSecond) throws IOException {
    Pair runs = run(new WifiFlood(WifiSettings.of(snrDb, 0, 0), 1, true, bitsPerSecond));
    String name = "Unicast of " + bitsPerSecond / 1_000_000 + " Mbit/s, " + path(1, snrDb, 0);
    rows.add(runs.row(name + ": median delay", "ms", WifiFlood.Result::delayMs));
    rows.add(runs.row(name + ": 95% delay", "ms", WifiFlood.Result::tailDelayMs));
  }

  private void saturateByBroadcast(int hops, int nearDb, int farDb, WifiRate rate)
      throws IOException {
    WifiSettings settings = WifiSettings.of(nearDb, nearDb, farDb).withBroadcastRate(rate);
    Pair runs = run(new WifiFlood(settings, hops, false, SATURATING_BROADCAST));
    String name =
        "Broadcast at "
            + rate.bitsPerSecond() / 1_000_000
            + " Mbit/s, "
            + path(hops, nearDb, farDb);
    rows.add(runs.row(name + ": goodput", "Mbit/s", WifiFlood.Result::megabits));
  }

  private static String path(int hops, int nearDb, int farDb) {
    return hops == 1
        ? "one hop of " + nearDb + " dB"
        : hops + " hops of " + nearDb + " dB, " + farDb + " across two";
  }

  private Pair run(WifiFlood flood) throws IOException {
    Pair runs = new Pair(new ArrayList<>(), new ArrayList<>());
    for (int seed = 1; seed <= SEEDS; seed++) {
      runs.ours().add(flood.run(SECONDS, seed));
      runs.theirs().add(runInNs3(flood, seed));
    }
    return runs;
  }

  private WifiFlood.Result runInNs3(WifiFlood flood, int seed) throws IOException {
    WifiSettings settings = flood.settings();
    int hosts = flood.hops() + 1;
    List<String> command =
        new ArrayList<>(
            List.of(
                "env",
                "SEED=" + seed,
                "FADING=" + settings.fading().riceFactor() + ":" + settings.fading().dopplerHz(),
                "MCAST_RATE=" + settings.broadcastRate().bitsPerSecond() / 1_000_000,
                ns3,
                flood.unicast() ? "unicast" : "broadcast",
                "" + flood.bitsPerSecond() / 1000,
                "" + SECONDS,
                "" + hosts));
    for (int host = 2; host <= hosts; host++) {
      command.add((host - 1) + "-" + host + ":" + settings.snrDb().sr());
      if (host > 2) {
        command.add((host - 2) + "-" + host + ":" + settings.snrDb().sd());
      }
    }
    double[] figures = Commands.numbers(command);
    return new WifiFlood.Result(figures[0], figures[1], figures[2], figures[3]);
  }

  private record Pair(List<WifiFlood.Result> ours, List<WifiFlood.Result> theirs) {
    Row row(String measure, String unit, ToDoubleFunction<WifiFlood.Result> figure) {
      return new Row.Agreement(
          measure,
          unit,
          ours.stream().mapToDouble(figure).average().orElseThrow(),
          theirs.stream().mapToDouble(figure).average().orElseThrow(),
          TOLERANCE);
    }
  }
}
