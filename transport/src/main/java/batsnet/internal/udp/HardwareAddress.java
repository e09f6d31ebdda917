package batsnet.internal.udp;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.TreeMap;

/** The address that tells this host from others, even those that were cloned from its image. */
public final class HardwareAddress {
  /** The kernel's NET_ADDR_PERM: the address came with the hardware. */
  private static final String PERMANENT = "0";

  private HardwareAddress() {}

  /**
   * The first permanent address of the Linux host whose file system starts at {@code root}.
   * Built-in interfaces have the lowest indexes, so plugging in an adapter changes nothing.
   */
  public static Optional<String> read(Path root) {
    var byIndex = new TreeMap<Integer, String>();
    try (DirectoryStream<Path> all = Files.newDirectoryStream(root.resolve("sys/class/net"))) {
      for (Path each : all) {
        if (Files.exists(each.resolve("device"))
            && line(each.resolve("addr_assign_type")).equals(PERMANENT)) {
          byIndex.put(
              Integer.valueOf(line(each.resolve("ifindex"))), line(each.resolve("address")));
        }
      }
    } catch (IOException hidden) {
      return Optional.empty();
    }
    // A CAN bus has no address, and some drivers leave theirs at zero.
    return byIndex.values().stream().filter(address -> !address.matches("[0:]*")).findFirst();
  }

  private static String line(Path file) throws IOException {
    return Files.readString(file).strip();
  }
}
