package batsnet.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Lets UTF-8 arguments through under {@code LANG=C}, where the JVM mangles them. */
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
}
