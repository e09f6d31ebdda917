package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Lets UTF-8 file names through under {@code LANG=C}, where the JVM mangles the arguments and
 * refuses to make a path of anything but ASCII.
 */
final class AsciiLocale {
  private static final char UNDECODABLE = '\uFFFD';

  private AsciiLocale() {}

  /** Reads mangled arguments again from the kernel, on Linux. */
  static String[] repair(String[] args) {
    if (String.join("", args).indexOf(UNDECODABLE) < 0) {
      return args;
    }
    try {
      String[] words = Files.readString(Path.of("/proc/self/cmdline")).split("\0", -1);
      int end = words.length - 1;
      return end > args.length ? Arrays.copyOfRange(words, end - args.length, end) : args;
    } catch (IOException notLinuxOrNotUtf8) {
      return args;
    }
  }

  /** Like {@link Path#of}, but a name that the locale cannot encode is taken as UTF-8. */
  static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException unencodable) {
      // The escapes of a file URI become the path's bytes without passing through any charset.
      Path path = Path.of(name.startsWith("/") ? "/" : "");
      for (String part : name.split("/", -1)) {
        if (!part.isEmpty()) {
          String escaped = HexFormat.of().withPrefix("%").formatHex(part.getBytes(UTF_8));
          path = path.resolve(Path.of(URI.create("file:///" + escaped)).getFileName());
        }
      }
      return path;
    }
  }
}
