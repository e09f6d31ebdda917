package batsnet.internal.sink.folder;

import batsnet.internal.udp.HardwareAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * An identity for a Linux host that outlasts a reboot if possible. It uses a hardware address,
 * since hosts cloned from one image share their name and machine ID.
 */
final class HostIdentity {
  private HostIdentity() {}

  /**
   * Reads the identity. A host with no permanent address, such as a container, uses its boot ID.
   */
  static String read(Path root) throws IOException {
    Optional<String> address = HardwareAddress.read(root);
    return address.isPresent()
        ? address.get() + line(root.resolve("proc/sys/kernel/hostname"))
        : line(root.resolve("proc/sys/kernel/random/boot_id"));
  }

  private static String line(Path file) throws IOException {
    return Files.readString(file).strip();
  }
}
