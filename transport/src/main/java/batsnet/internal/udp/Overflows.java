package batsnet.internal.udp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The packets that a socket's full buffer has cost, which Linux shows only in /proc/net/udp. */
final class Overflows {
  private static final List<Path> TABLES =
      List.of(Path.of("/proc/self/net/udp"), Path.of("/proc/self/net/udp6"));

  private final String port;
  private long seen;

  Overflows(InetSocketAddress local) {
    port = ":%04X".formatted(local.getPort());
  }

  /** How many more there are than at the last call; always 0 on other systems. */
  long poll() {
    long total = 0;
    for (Path table : TABLES) {
      total += dropsIn(table);
    }
    long fresh = Math.max(0, total - seen);
    seen = total;
    return fresh;
  }

  /** The second column is the local address, and the last one the drops. */
  private long dropsIn(Path table) {
    try {
      return Files.readAllLines(table).stream()
          .filter(line -> line.contains(port))
          .map(line -> line.strip().split(" +"))
          .filter(columns -> columns[1].endsWith(port))
          .mapToLong(columns -> Long.parseLong(columns[columns.length - 1]))
          .sum();
    } catch (IOException | NumberFormatException e) {
      return 0;
    }
  }
}
