package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.RadioHosts.AUTO;
import static batsnet.internal.benchmark.RadioHosts.triangle;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * batsnet with no rate given, on one simulated Wi-Fi channel and on lines, beside the tools that
 * users have.
 */
final class WifiBenchmark {
  private static final long FILE_BYTES = 16_000_000;
  private static final int SINKS = 4;

  /** What wifi12 carries in broadcasts of 1,500 bytes, for the peers that must be told. */
  private static final String BROADCAST_KBITS = "10000";

  private WifiBenchmark() {}

  /** One relay, beside TCP that is routed through it. */
  static List<Row> oneRelay() throws IOException {
    return List.of(
        besideTcp("wifi12", "20/20/80", 1.15),
        besideTcp("wifi12", "20/20/50", 1.45),
        besideTcp("wifi12", "0/0/100", 1.03),
        besideTcp("wifi12", "10/40/70", 1),
        besideTcp("wifi6", "20/20/80", 1),
        besideTcp("wifi24", "20/20/80", 1),
        besideTcp(
            "wifi12, loss 20/20/80, the relay broadcasting",
            triangle("wifi12", "20/20/80"),
            1,
            "RELAY_TO=10.77.0.255"));
  }

  /** A chain of relays, and several sinks. */
  static List<Row> moreNodes() throws IOException {
    List<Row> rows = new ArrayList<>();
    rows.add(
        besideTcp(
            "wifi12, 3 relays, loss 20 over one hop and 80 over two",
            new RadioHosts("wifi12", "chain:5:20:80", 1),
            1.15));
    String relayed = "1-2:20," + toSinks(2, 3, 20) + "," + toSinks(1, 3, 80) + amongSinks(3);
    rows.add(
        besideTcp(
            "wifi12, 4 sinks behind a relay, loss 20/20/80",
            new RadioHosts("wifi12", relayed, SINKS),
            3));

    var direct = new RadioHosts("wifi12", toSinks(1, 2, 20) + amongSinks(2), SINKS);
    double ours = direct.goodput("batsnet", FILE_BYTES, AUTO);
    for (String peer : List.of("uftp", "udpcast")) {
      double theirs = direct.goodput(peer, FILE_BYTES, BROADCAST_KBITS, "PATIENCE_SECONDS=120");
      rows.add(
          new Row.Ratio(
              "wifi12, 4 sinks and no relay, loss 20, to " + peer, "Mbit/s", ours, theirs, 1));
    }
    return rows;
  }

  /** Lines of their own, beside batsnet when it is told their rate. */
  static List<Row> lines() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (int kbits : List.of(300, 10_000, 100_000)) {
      RadioHosts hosts = triangle(kbits + "kbit", "20/20/80");
      long bytes = kbits * 2500L; // Twenty seconds of the line.
      rows.add(
          new Row.Ratio(
              "Lines of " + kbits + " kbit/s, no rate given, to the rate given",
              "Mbit/s",
              hosts.goodput("batsnet", bytes, AUTO),
              hosts.goodput("batsnet", bytes, "" + kbits),
              0.95));
    }
    return rows;
  }

  private static Row besideTcp(String medium, String losses, double target) throws IOException {
    return besideTcp(medium + ", loss " + losses, triangle(medium, losses), target);
  }

  private static Row besideTcp(String measure, RadioHosts hosts, double target, String... variables)
      throws IOException {
    return new Row.Ratio(
        measure + ", to routed TCP",
        "Mbit/s",
        hosts.goodput("batsnet", FILE_BYTES, AUTO, variables),
        hosts.goodput("tcp", FILE_BYTES, AUTO),
        target);
  }

  private static String toSinks(int host, int firstSink, int loss) {
    List<String> links = new ArrayList<>();
    for (int sink = firstSink; sink < firstSink + SINKS; sink++) {
      links.add(host + "-" + sink + ":" + loss);
    }
    return String.join(",", links);
  }

  /** Sinks stand together, so each senses when another sends. */
  private static String amongSinks(int firstSink) {
    StringBuilder links = new StringBuilder();
    for (int one = firstSink; one < firstSink + SINKS; one++) {
      for (int other = firstSink; other < one; other++) {
        links.append("," + other + "-" + one + ":20");
      }
    }
    return links.toString();
  }
}
