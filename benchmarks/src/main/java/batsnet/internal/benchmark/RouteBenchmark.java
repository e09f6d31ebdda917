package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.RadioHosts.AUTO;

import batsnet.internal.benchmark.RadioHosts.Overheard;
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
  private static final double MOST_RELAY_MEGABYTES = 128;

  /** Means of three seeds differ by about this much when nothing has changed. */
  private static final double NO_SLOWER = 0.97;

  /** One case's mean goodputs in Mbit/s: with found routes, with monitors too, and by TCP. */
  private record Case(String name, double found, Overheard overheard, double tcp) {
    Row foundToTcp(double target) {
      return new Row.Ratio(name + ", to TCP", "Mbit/s", found, tcp, target);
    }

    Row overheardToTcp(double target) {
      return new Row.Ratio(
          name + ", overheard, to TCP", "Mbit/s", overheard.goodput(), tcp, target);
    }

    Row overheardToFound() {
      return new Row.Ratio(
          name + ", overheard, to not", "Mbit/s", overheard.goodput(), found, NO_SLOWER);
    }
  }

  private RouteBenchmark() {}

  /** On 802.11n, with monitors and without, beside TCP on its best route. */
  static List<Row> wifin() throws IOException {
    Case near = chain("chain:3:18:12", "1-2:12", 48_000_000);
    List<Case> cases =
        new ArrayList<>(
            List.of(
                chain("chain:3:28:18", "1-2:18", 82_000_000),
                near,
                chain("chain:3:18:8", "chain:3:18:8", 38_000_000),
                chain("chain:3:18:8", "chain:3:18:8", 38_000_000, SLOW_BROADCASTS),
                chain("chain:3:9:0", "chain:3:9:0", 15_000_000),
                chain("chain:5:14:2", "chain:5:14:2", 12_000_000)));
    List<Row> rows =
        new ArrayList<>(cases.stream().map(each -> each.foundToTcp(SHARE_OF_TCP)).toList());
    Case walk = walk();
    Case star = star();
    cases.addAll(List.of(walk, star));
    rows.addAll(
        List.of(
            walk.foundToTcp(1.2),
            star.foundToTcp(1.6),
            star.overheardToTcp(3),
            near.overheardToTcp(1.1)));
    cases.forEach(each -> rows.add(each.overheardToFound()));
    double megabytes =
        cases.stream().mapToDouble(each -> each.overheard.relayMegabytes()).max().orElseThrow();
    rows.add(
        new Row.Limit(
            "wifin, the memory of a relay that overhears", "MB", megabytes, MOST_RELAY_MEGABYTES));
    return rows;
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

  private static Case chain(String links, String tcpLinks, long bytes, String... variables)
      throws IOException {
    String[] found = Stream.concat(Stream.of(FIND), Stream.of(variables)).toArray(String[]::new);
    return new Case(
        ("wifin " + links + " " + String.join(" ", variables)).strip(),
        wifin(links).meanGoodput("batsnet", bytes, found),
        wifin(links).overheard(bytes, variables),
        wifin(tcpLinks).meanGoodput("tcp", bytes, variables));
  }

  /** Babel routes TCP. */
  private static Case walk() throws IOException {
    RadioHosts hosts = wifin("chain:4:14:2");
    return new Case(
        "wifin, a source that walks",
        hosts.meanGoodput("batsnet", 60_000_000, FIND, WALK),
        hosts.overheard(60_000_000, WALK),
        hosts.meanGoodput("tcp", 60_000_000, "BABEL=1", WALK));
  }

  /** TCP serves each sink in turn. */
  private static Case star() throws IOException {
    return new Case(
        "wifin, four sinks",
        RadioHosts.STAR.meanGoodput("batsnet", 15_000_000, FIND),
        RadioHosts.STAR.overheard(30_000_000),
        RadioHosts.STAR.meanGoodput("tcp", 8_500_000));
  }

  private static RadioHosts wifin(String links) {
    return new RadioHosts("wifin", links, 1);
  }
}
