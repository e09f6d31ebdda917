package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Runs other programs to their end. */
final class Commands {
  private Commands() {}

  /** What a command prints. Its errors go to the user, and its failure is thrown. */
  static String output(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("this command failed: " + String.join(" ", command));
    }
    return output;
  }

  /** The numbers that a command prints, with spaces between them. */
  static double[] numbers(List<String> command) throws IOException {
    return Stream.of(output(command).split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
