package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.RadioHosts.SEEDS;
import static batsnet.internal.benchmark.RadioHosts.STAR;

import batsnet.internal.benchmark.RadioHosts.Overheard;
import java.io.IOException;
import java.util.List;

/**
 * Relays and sinks with monitors on ns-3's 802.11n channel, as means of three seeds. Each run takes
 * about 25 s.
 */
final class OverhearingBenchmark {

  private static final double MOST_RELAY_MEGABYTES = 128;

  private static final RadioHosts TRIANGLE = RadioHosts.triangle("wifin", "18/18/12");
  private static final RadioHosts DIRECT = new RadioHosts("wifin", "1-2:12", 1);

  private OverhearingBenchmark() {}

  static List<Row> rows() throws IOException {
    Overheard star = ours(STAR, 30_000_000);
    Overheard triangle = ours(TRIANGLE, 48_000_000);
    return List.of(
        new Row.Ratio(
            "wifin, four sinks that overhear, to TCP to each in turn",
            "Mbit/s",
            star.goodput(),
            STAR.meanGoodput("tcp", 8_500_000),
            3),
        new Row.Ratio(
            "wifin, a sink that overhears at 18/18/12 dB, to TCP on its best route",
            "Mbit/s",
            triangle.goodput(),
            Math.max(
                TRIANGLE.meanGoodput("tcp", 48_000_000), DIRECT.meanGoodput("tcp", 48_000_000)),
            1.1),
        new Row.Ratio(
            "wifin, the same, to no overhearing",
            "Mbit/s",
            triangle.goodput(),
            TRIANGLE.meanGoodput("batsnet", 48_000_000, "FIND=1"),
            1),
        new Row.Limit(
            "wifin, the memory of a relay that overhears",
            "MB",
            Math.max(star.relayMegabytes(), triangle.relayMegabytes()),
            MOST_RELAY_MEGABYTES));
  }

  /** The mean goodput, and the most memory. */
  private static Overheard ours(RadioHosts hosts, long bytes) throws IOException {
    double goodput = 0;
    double megabytes = 0;
    for (String seed : SEEDS) {
      Overheard run = hosts.overheard(bytes, seed);
      goodput += run.goodput() / SEEDS.size();
      megabytes = Math.max(megabytes, run.relayMegabytes());
    }
    return new Overheard(goodput, megabytes);
  }
}
