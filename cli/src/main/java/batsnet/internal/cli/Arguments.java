package batsnet.internal.cli;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Recovers the arguments that the JVM decodes wrongly: UTF-8 under {@code LANG=C}, and Latin-1. */
final class Arguments {
  static final char UNDECODABLE = '\uFFFD';

  private Arguments() {}

  /** Reads mangled arguments again from the kernel, on Linux. */
  static String[] repair(String[] args) {
    if (String.join("", args).indexOf(UNDECODABLE) < 0) {
      return args;
    }
    try {
      byte[] line = Files.readAllBytes(Path.of("/proc/self/cmdline"));
      String[] words = Utf8Paths.name(line, 0, line.length).split("\0", -1);
      int end = words.length - 1;
      return end > args.length ? Arrays.copyOfRange(words, end - args.length, end) : args;
    } catch (IOException notLinux) {
      return args;
    }
  }
}
