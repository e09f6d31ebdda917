package batsnet.internal.cli;

import batsnet.internal.cli.output.Summary;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;

/** What {@code batsnet} says about itself when no subcommand is named. */
final class Overview {
  static final List<String> FLAGS = List.of("--help", "--version");

  private static final String HEAD =
      """
      Usage: batsnet COMMAND [OPTIONS]
      Moves data across lossy radio links, through a relay that recodes it.

      Commands:
      """;

  private static final String FOOT =
      """

      Try it on this machine:
        batsnet testbed

      Or on three:
        batsnet keygen keys
        batsnet receive --out inbox --key keys/endpoint.key
        batsnet relay --to SINK --rate 10mbit --key keys/relay.key
        batsnet send FILE --to RELAY --to SINK --rate 10mbit --key keys/endpoint.key

      'batsnet COMMAND --help' lists a command's options; --version gives the version.
      Exit status: 0 done and verified, 1 failed, 2 bad usage or input.
      """;

  private Overview() {}

  static void print(List<Class<?>> commands, PrintWriter to) {
    var table = new Summary();
    for (Class<?> type : commands) {
      Command command = type.getAnnotation(Command.class);
      table.add("  " + command.name(), command.description()[0]);
    }
    to.print(HEAD + table + FOOT);
    to.flush();
  }

  /** From the jar's manifest. */
  static String version() {
    return Objects.requireNonNullElse(
        Overview.class.getPackage().getImplementationVersion(), "(not packaged)");
  }
}
