package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.RadioHosts.AUTO;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Nodes that get only names and an interface on ns-3's channels, beside TCP. Each file takes about
 * 25 s, or one round of the walk.
 */
final class RouteBenchmark {
  private static final String FIND = "FIND=1";
  private static final String WALK = "WALK=40";
  private static final String SLOW_BROADCASTS = "MCAST_RATE=1";
  private static final double SHARE_OF_TCP = 0.95;

  private RouteBenchmark() {}

  /** On 802.11n, beside TCP on its best route. */
  static List<Row> wifin() throws IOException {
    RadioHosts walk = wifin("chain:4:14:2");
    return List.of(
        besideTcp("chain:3:28:18", "1-2:18", 82_000_000),
        besideTcp("chain:3:18:8", "chain:3:18:8", 38_000_000),
        besideTcp("chain:3:18:8", "chain:3:18:8", 38_000_000, SLOW_BROADCASTS),
        besideTcp("chain:3:9:0", "chain:3:9:0", 15_000_000),
        besideTcp("chain:5:14:2", "chain:5:14:2", 12_000_000),
        new Row.Ratio(
            "wifin, a source that walks, to TCP over Babel",
            "Mbit/s",
            walk.meanGoodput("batsnet", 60_000_000, FIND, WALK),
            walk.meanGoodput("tcp", 60_000_000, "BABEL=1", WALK),
            1.2),
        new Row.Ratio(
            "wifin, four sinks, to TCP to each in turn",
            "Mbit/s",
            RadioHosts.STAR.meanGoodput("batsnet", 15_000_000, FIND),
            RadioHosts.STAR.meanGoodput("tcp", 8_500_000),
            1.6));
  }

  /** On 802.11a, beside the broadcasts that can be given by hand. */
  static List<Row> wifi12() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (RadioHosts hosts :
        List.of(
            RadioHosts.triangle("wifi12", "20/20/50"),
            RadioHosts.triangle("wifi12", "20/20/80"),
            RadioHosts.triangle("wifi12", "0/0/100"),
            new RadioHosts("wifi12", "chain:5:20:80", 1))) {
      rows.add(
          new Row.Ratio(
              "wifi12 " + hosts.links() + ", found, to by hand",
              "Mbit/s",
              hosts.goodput("batsnet", 12_000_000, AUTO, FIND),
              hosts.goodput("batsnet", 12_000_000, AUTO),
              0.97));
    }
    return rows;
  }

  private static Row besideTcp(String links, String tcpLinks, long bytes, String... variables)
      throws IOException {
    String[] found = Stream.concat(Stream.of(FIND), Stream.of(variables)).toArray(String[]::new);
    return new Row.Ratio(
        String.join(" ", found) + " wifin " + links + ", to TCP on its best route",
        "Mbit/s",
        wifin(links).meanGoodput("batsnet", bytes, found),
        wifin(tcpLinks).meanGoodput("tcp", bytes, variables),
        SHARE_OF_TCP);
  }

  private static RadioHosts wifin(String links) {
    return new RadioHosts("wifin", links, 1);
  }
}
