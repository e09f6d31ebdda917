package batsnet.internal.doctor;

import batsnet.internal.text.Units;
import batsnet.internal.udp.Sockets;
import java.util.List;
import java.util.Set;

/**
 * The code that a node runs on this host, and the limit on its sockets.
 *
 * @param system the JVM's names for the operating system and the processor, as "Linux aarch64"
 */
public record Platform(String system, String kernel, String transport, String crypto) {
  private static final Set<String> WITH_NATIVE_CODE = Set.of("Linux amd64", "Linux aarch64");
  private static final String LOADABLE_TMP =
      "If /tmp is noexec, name another folder: JAVA_OPTS=-Djava.io.tmpdir=DIR";

  /** Checks the kernel, the transport, the receive buffer and the cryptography. */
  public List<Finding> findings(Linux linux) {
    return List.of(checkKernel(), checkTransport(), checkBuffer(linux), checkCrypto());
  }

  private Finding checkKernel() {
    if (!kernel.equals("java")) {
      return Finding.ok("kernel", kernel + ", on " + system);
    }
    return Finding.warn(
        "kernel",
        "java, the slowest, on " + system,
        cure("Leave BATSNET_KERNEL unset, and build with a C compiler.\n" + LOADABLE_TMP));
  }

  private Finding checkTransport() {
    return transport.equals("epoll")
        ? Finding.ok("transport", transport)
        : Finding.warn("transport", transport + ": a system call per packet", cure(LOADABLE_TMP));
  }

  private Finding checkCrypto() {
    return crypto.equals("java")
        ? Finding.warn(
            "crypto",
            "java, which lowers a relay's top speed",
            cure("Install OpenSSL 3 (Debian: libssl3). It is used once the kernel is native."))
        : Finding.ok("crypto", crypto);
  }

  private String cure(String whereNativeCodeExists) {
    return WITH_NATIVE_CODE.contains(system)
        ? whereNativeCodeExists
        : "Use 64-bit Linux, on x86-64 or arm64.";
  }

  private static Finding checkBuffer(Linux linux) {
    String check = "socket buffer";
    int wanted = Sockets.RECEIVE_BUFFER_BYTES;
    String limit = linux.read("proc/sys/net/core/rmem_max").orElse("");
    if (!limit.matches("\\d{1,18}")) {
      return Finding.note(
          check,
          "net.core.rmem_max cannot be read",
          "Let sockets have " + wanted + " bytes; for a container, set that on its host.");
    }
    long bytes = Long.parseLong(limit);
    String found = "up to " + Units.size(bytes);
    return bytes >= wanted
        ? Finding.ok(check, found)
        : Finding.warn(
            check,
            found + ", so a pause at a high rate loses packets",
            "sudo sysctl -w net.core.rmem_max=" + wanted);
  }
}
