package batsnet.internal.sink.folder;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.TreeMap;

/**
 * An identity for a Linux host that outlasts a reboot if possible. It uses a hardware address,
 * since hosts cloned from one image share their name and machine ID.
 */
final class HostIdentity {
  /** The kernel's NET_ADDR_PERM: the address came with the hardware. */
  private static final String PERMANENT = "0";

  private HostIdentity() {}

  /**
   * Reads the identity. A host with no permanent address, such as a container, uses its boot ID.
   */
  static String read(Path root) throws IOException {
    Optional<String> address = firstPermanentAddress(root.resolve("sys/class/net"));
    return address.isPresent()
        ? address.get() + line(root.resolve("proc/sys/kernel/hostname"))
        : line(root.resolve("proc/sys/kernel/random/boot_id"));
  }

  /** Built-in interfaces have the lowest indexes, so plugging in an adapter changes nothing. */
  private static Optional<String> firstPermanentAddress(Path interfaces) {
    var byIndex = new TreeMap<Integer, String>();
    try (DirectoryStream<Path> all = Files.newDirectoryStream(interfaces)) {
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
