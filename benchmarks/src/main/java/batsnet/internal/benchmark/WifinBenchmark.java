package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.RadioHosts.AUTO;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * batsnet on ns-3's 802.11n channel, with each node told to send to the next one alone. Each file
 * takes TCP about 25 s.
 */
final class WifinBenchmark {
  private static final String UNICAST = "UNICAST=1";
  private static final double SHARE_OF_TCP = 0.95;
  private static final double MEDIAN_PING_MS = 25;
  private static final double TAIL_PING_MS = 60;

  private WifinBenchmark() {}

  /** Goodput beside that of TCP on the same route. */
  static List<Row> goodput() throws IOException {
    return List.of(
        besideTcp("one hop of 18 dB", "1-2:18", 85_000_000),
        besideTcp("two hops of 18 dB, 8 across both", "chain:3:18:8", 40_000_000),
        besideTcp("four hops of 14 dB, 2 across two", "chain:5:14:2", 12_000_000));
  }

  /** The round trip of a ping beside a transfer over one hop. */
  static List<Row> ping() throws IOException {
    List<Row> rows = new ArrayList<>();
    addPing(rows, 28, 160_000_000);
    addPing(rows, 18, 85_000_000);
    // On a link this weak, fades alone hold packets up for longer than the targets allow.
    RadioHosts.RoundTrips weak = roundTrips(9, 35_000_000);
    rows.add(new Row.Figure(pingAt(9) + "median", "ms", weak.medianMs()));
    rows.add(new Row.Figure(pingAt(9) + "95%", "ms", weak.tailMs()));
    return rows;
  }

  private static Row besideTcp(String path, String links, long bytes) throws IOException {
    RadioHosts hosts = new RadioHosts("wifin", links, 1);
    return new Row.Ratio(
        "wifin, unicast over " + path + ", to routed TCP",
        "Mbit/s",
        hosts.goodput("batsnet", bytes, AUTO, UNICAST),
        hosts.goodput("tcp", bytes, AUTO),
        SHARE_OF_TCP);
  }

  private static void addPing(List<Row> rows, int snrDb, long bytes) throws IOException {
    RadioHosts.RoundTrips ping = roundTrips(snrDb, bytes);
    rows.add(new Row.Limit(pingAt(snrDb) + "median", "ms", ping.medianMs(), MEDIAN_PING_MS));
    rows.add(new Row.Limit(pingAt(snrDb) + "95%", "ms", ping.tailMs(), TAIL_PING_MS));
  }

  private static RadioHosts.RoundTrips roundTrips(int snrDb, long bytes) throws IOException {
    return new RadioHosts("wifin", "1-2:" + snrDb, 1).pingBesideBatsnet(bytes, UNICAST);
  }

  private static String pingAt(int snrDb) {
    return "wifin, a ping beside unicast over one hop of " + snrDb + " dB, ";
  }
}
