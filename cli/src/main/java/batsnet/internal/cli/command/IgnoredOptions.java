package batsnet.internal.cli.command;

import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Warns of options that files have a use for and tunnels do not, or the reverse. They are no error,
 * since one settings file or variable may serve several commands.
 */
final class IgnoredOptions {
  private IgnoredOptions() {}

  /** Names each of {@code flags} that was given, and what it is {@code onlyFor}. */
  static void warn(CommandSpec command, String onlyFor, String... flags) {
    CommandLine line = command.commandLine();
    Stream.of(flags)
        .filter(line.getParseResult()::hasMatchedOption)
        .forEach(
            flag ->
                line.getErr()
                    .printf("batsnet: ignoring %s, which is only for %s%n", flag, onlyFor));
  }
}
