package batsnet.internal.gf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loads the C library out of the jar. */
final class NativeLibrary {
  private NativeLibrary() {}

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
