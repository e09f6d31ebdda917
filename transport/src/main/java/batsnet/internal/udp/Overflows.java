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
  private final ReadBuffer readBuffer;
  private long seen;
  private long readsBefore;
  private long packetsBefore;

  Overflows(InetSocketAddress local, ReadBuffer readBuffer) {
    this.readBuffer = readBuffer;
    port = ":%04X".formatted(local.getPort());
  }

  /**
   * How many more there are than at the last call; always 0 on other systems. Linux counts a joined
   * run as one drop, so those lost are taken to be as long as those that have been read.
   */
  long poll(long packetsRead) {
    long total = 0;
    for (Path table : TABLES) {
      total += dropsIn(table);
    }
    long fresh = Math.max(0, total - seen);
    seen = total;
    double runPackets =
        (double) (packetsRead - packetsBefore) / Math.max(1, readBuffer.reads() - readsBefore);
    readsBefore = readBuffer.reads();
    packetsBefore = packetsRead;
    return Math.round(fresh * Math.max(1, runPackets));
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
