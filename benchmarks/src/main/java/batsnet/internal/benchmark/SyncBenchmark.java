package batsnet.internal.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Folders that are synced, and content that is compressed, as {@code benchmarks/sync} runs them.
 */
final class SyncBenchmark {
  private static final String PAPER = "1-2:20,2-3:20,1-3:80";
  private static final String LOSSLESS = "1-2:0,2-3:0";
  private static final String WIFIN = "chain:3:18:8";
  private static final String BY_HAND = "RELAY_FLAGS=--to 10.77.0.3";
  private static final String FOUND = "RELAY_FLAGS=--interface eth0";
  private static final double MOST_AIR_KB = 50;
  private static final List<String> RUNS = List.of("at first", "unchanged", "one more file");

  private SyncBenchmark() {}

  /** The air that a folder costs when it is synced again. */
  static List<Row> air() throws IOException {
    double[] byHand = run("10mbit", LOSSLESS, BY_HAND, "sync random 10000 100 --to 10.77.0.2");
    double[] found = run("10mbit", LOSSLESS, FOUND, "sync random 10000 100");
    return List.of(
        new Row.Limit("10,000 unchanged files over two hops", "kB", byHand[3] / 1e3, MOST_AIR_KB),
        new Row.Limit("One new file of 100 B among them", "kB", byHand[5] / 1e3, MOST_AIR_KB),
        new Row.Figure(
            "10,000 unchanged files, with the search for a route", "kB", found[3] / 1e3));
  }

  /** The time that compression saves, and what it costs where it cannot. */
  static List<Row> compression() throws IOException {
    String broadcast = " --to 10.77.0.255";
    double log = run("1mbit", PAPER, BY_HAND, "send log 1 8000000" + broadcast)[0];
    double gzip = run("1mbit", PAPER, BY_HAND, "send gzip 1 8000000 --no-compress" + broadcast)[0];
    String random = "send random 1 150000000 --to 10.77.0.2";
    double tried = run("100mbit", LOSSLESS, BY_HAND, random)[0];
    double plain = run("100mbit", LOSSLESS, BY_HAND, random + " --no-compress")[0];
    return List.of(
        new Row.Ratio(
            "A log of 8 MB at 1 Mbit/s, to its gzip -1",
            "Mbit/s",
            64e6 / log,
            64e6 / gzip,
            1 / 1.15),
        new Row.Ratio(
            "Random bytes at 100 Mbit/s, to --no-compress",
            "Mbit/s",
            12e8 / tried,
            12e8 / plain,
            1 / 1.02));
  }

  /** The time beside that of rsync -z over routed TCP, on 802.11n. */
  static List<Row> besideRsync() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (String folder : List.of("random 40 500000", "log 2000 20000")) {
      double[] ours = run("wifin", WIFIN, FOUND, "sync " + folder);
      double[] rsync = run("wifin", WIFIN, FOUND, "rsync " + folder);
      for (int i = 0; i < RUNS.size(); i++) {
        rows.add(
            new Row.Cost(
                "wifin, " + folder + ", " + RUNS.get(i) + ", to rsync -z",
                "s",
                ours[2 * i] / 1e6,
                rsync[2 * i] / 1e6));
      }
    }
    return rows;
  }

  private static double[] run(String medium, String links, String variable, String arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of("env", variable, "tools/radio-hosts", medium, links, "benchmarks/sync"));
    command.addAll(List.of(arguments.split(" ", -1)));
    return Commands.numbers(command);
  }
}
