package batsnet.internal.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Hosts that {@code tools/radio-hosts} makes, across which {@code benchmarks/peer} times a file.
 *
 * @param medium and {@code links} as that tool reads them
 * @param sinks how many of the last hosts are sinks
 */
record RadioHosts(String medium, String links, int sinks) {
  /** In place of a rate: the tool must find it. */
  static final String AUTO = "auto";

  /** The fadings over which means are taken on 802.11n. */
  static final List<String> SEEDS = List.of("SEED=1", "SEED=2", "SEED=3");

  /** The sinks hear the relay ever less well, the source barely, and each other well. */
  static final RadioHosts STAR =
      new RadioHosts(
          "wifin",
          "1-2:18,2-3:22,2-4:20,2-5:18,2-6:16,1-3:10,1-4:8,1-5:8,1-6:6,"
              + "3-4:20,3-5:20,3-6:20,4-5:20,4-6:20,5-6:20",
          4);

  /** A peer that hangs on a lost handshake gets another go, and only its finished runs count. */
  private static final int PEER_RETRIES = 4;

  /**
   * TCP needs about a minute at most. It stalls for good in some runs on 802.11n, when the model's
   * rate control stays at a rate that nothing crosses.
   */
  private static final String TCP_PATIENCE = "PATIENCE_SECONDS=120";

  /** Source, relay and sink, with losses in percent as "sr/rd/sd". */
  static RadioHosts triangle(String medium, String losses) {
    return new RadioHosts(
        medium, "1-2:%s,2-3:%s,1-3:%s".formatted((Object[]) losses.split("/", -1)), 1);
  }

  /**
   * The file's size over the time until every sink has it, in Mbit/s.
   *
   * @param kbits the rate that the tool is told, or {@link #AUTO}
   * @param variables for {@code benchmarks/peer}, as NAME=VALUE
   */
  double goodput(String tool, long bytes, String kbits, String... variables) throws IOException {
    return megabits(bytes, peer(tool, bytes, kbits, List.of(variables))[0]);
  }

  /** The same with no rate given, as a mean over the {@link #SEEDS}. */
  double meanGoodput(String tool, long bytes, String... variables) throws IOException {
    double sum = 0;
    for (String seed : SEEDS) {
      List<String> all = new ArrayList<>(List.of(variables));
      all.addAll(tool.equals("tcp") ? List.of(seed, TCP_PATIENCE) : List.of(seed));
      sum += megabits(bytes, peer(tool, bytes, AUTO, all)[0]);
    }
    return sum / SEEDS.size();
  }

  /** A goodput in Mbit/s, and the relay's peak resident memory in MB. */
  record Overheard(double goodput, double relayMegabytes) {}

  /**
   * The mean goodput and the most memory, when routes are found and all but the source overhear.
   */
  Overheard overheard(long bytes, String... variables) throws IOException {
    double sum = 0;
    double megabytes = 0;
    for (String seed : SEEDS) {
      List<String> all = new ArrayList<>(List.of(variables));
      all.addAll(List.of("FIND=1", "OVERHEAR=1", seed));
      double[] figures = peer("batsnet", bytes, AUTO, all);
      sum += megabits(bytes, figures[0]);
      megabytes = Math.max(megabytes, figures[1] * 1024 / 1e6);
    }
    return new Overheard(sum / SEEDS.size(), megabytes);
  }

  /** The median and the 95th percentile of a ping's round trip, infinite if too many were lost. */
  record RoundTrips(double medianMs, double tailMs) {}

  /** Pings the last host from the source while batsnet sends a file with no rate given. */
  RoundTrips pingBesideBatsnet(long bytes, String variable) throws IOException {
    double[] figures = peer("batsnet", bytes, AUTO, List.of("PING=1", variable));
    return new RoundTrips(figures[1], figures[2]);
  }

  /** The numbers that {@code benchmarks/peer} prints. */
  private double[] peer(String tool, long bytes, String kbits, List<String> variables)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("env"));
    command.addAll(variables);
    command.addAll(List.of("tools/radio-hosts", medium, links));
    command.addAll(List.of("benchmarks/peer", tool, "" + bytes, kbits, "" + sinks));
    for (int retries = tool.equals("batsnet") ? 0 : PEER_RETRIES; ; retries--) {
      try {
        double[] figures = Commands.numbers(command);
        System.err.printf(
            "  %s on %s %s: %.2f Mbit/s%n", tool, medium, links, megabits(bytes, figures[0]));
        return figures;
      } catch (IOException e) {
        if (retries == 0) {
          throw new IOException(tool + " did not deliver the file on " + medium + " " + links, e);
        }
      }
    }
  }

  private static double megabits(long bytes, double microseconds) {
    return bytes * 8 / microseconds;
  }
}
