package batsnet.internal.jni;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Loads the C library out of the jar. */
public final class NativeLibrary {
  private NativeLibrary() {}

  /** The value of the property {@code batsnet.kernel} or the variable {@code BATSNET_KERNEL}. */
  public static Optional<String> chosenKernel() {
    return Optional.ofNullable(
            System.getProperty("batsnet.kernel", System.getenv("BATSNET_KERNEL")))
        .map(String::strip)
        .filter(name -> !name.isEmpty());
  }

  /** Whether the user has chosen the Java kernel, as one would where native code does harm. */
  public static boolean isDeclined() {
    return chosenKernel().orElse("").equalsIgnoreCase("java");
  }

  /** Loads the library at the first call. Empty if that worked, and else the reason for users. */
  public static Optional<String> whyMissing() {
    return FirstAttempt.FAILURE;
  }

  /** Throws an exception whose message tells the user why there is no library. */
  static void load(String os, String arch, Path tempFolder) throws IOException {
    byte[] library = read(platform(os, arch));
    try {
      // Only its owner can open this file, and the mapping outlives its name.
      Path file = Files.createTempFile(tempFolder, "batsnet", ".so");
      try {
        System.load(Files.write(file, library).toAbsolutePath().toString());
      } finally {
        Files.delete(file);
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new IOException(
          "the native library will not load from "
              + tempFolder
              + "; if that is noexec or read-only, set java.io.tmpdir ("
              + e
              + ")",
          e);
    }
  }

  private static final class FirstAttempt {
    static final Optional<String> FAILURE = attempt();

    private static Optional<String> attempt() {
      try {
        load(
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            Path.of(System.getProperty("java.io.tmpdir")));
        return Optional.empty();
      } catch (IOException e) {
        return Optional.of(String.valueOf(e.getMessage()));
      }
    }
  }

  private static String platform(String os, String arch) throws IOException {
    return switch (os + " " + arch) {
      case "Linux amd64" -> "linux-x86_64";
      case "Linux aarch64" -> "linux-aarch64";
      default -> throw new IOException("there is no native library for " + os + " on " + arch);
    };
  }

  private static byte[] read(String platform) throws IOException {
    try (InputStream in = NativeLibrary.class.getResourceAsStream(platform + ".so")) {
      if (in == null) {
        throw new IOException("batsnet was built without a C compiler for " + platform);
      }
      return in.readAllBytes();
    }
  }
}
