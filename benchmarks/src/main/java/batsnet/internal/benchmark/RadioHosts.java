package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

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

  /** A peer that hangs on a lost handshake gets another go, and only its finished runs count. */
  private static final int PEER_RETRIES = 4;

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
    List<String> command = new ArrayList<>(List.of("env"));
    command.addAll(List.of(variables));
    command.addAll(
        List.of(
            "tools/radio-hosts",
            medium,
            links,
            "benchmarks/peer",
            tool,
            "" + bytes,
            kbits,
            "" + sinks));
    for (int retries = tool.equals("batsnet") ? 0 : PEER_RETRIES; retries >= 0; retries--) {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String microseconds = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      if (process.onExit().join().exitValue() == 0) {
        double megabits = bytes * 8.0 / Long.parseLong(microseconds);
        System.err.printf("  %s on %s %s: %.2f Mbit/s%n", tool, medium, links, megabits);
        return megabits;
      }
    }
    throw new IOException(tool + " did not deliver the file on " + medium + " " + links);
  }
}
