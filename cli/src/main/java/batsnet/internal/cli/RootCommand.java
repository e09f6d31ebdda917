package batsnet.internal.cli;

import batsnet.internal.cli.option.CommonOptions;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code batsnet} itself: its help, its version, and the subcommands beneath it. */
@Command(
    name = "batsnet",
    mixinStandardHelpOptions = true,
    customSynopsis = "batsnet COMMAND [OPTIONS]",
    description = "Moves data across lossy radio links, through relays that recode it.%n",
    commandListHeading = "%nCommands:%n",
    footer = {
      "",
      "Try it on this machine:",
      "  batsnet testbed",
      "",
      "Or on three that hear each other, with the sink at 10.0.0.3:",
      "  batsnet keygen keys",
      "  batsnet receive --out inbox --key keys/endpoint.key",
      "  batsnet relay --to 10.0.0.3 --key keys/relay.key",
      "  batsnet send FILE --to 10.0.0.255 --key keys/endpoint.key",
      "10.0.0.255 is the subnet's broadcast address, so one packet reaches both.",
      "",
      "'batsnet COMMAND --help' lists a command's options.",
      "Exit status: 0 done and verified, 1 failed, 2 bad usage or input."
    })
final class RootCommand {
  private RootCommand() {}

  static CommandLine with(List<Class<?>> commands) {
    var root = new CommandLine(new RootCommand());
    String version = RootCommand.class.getPackage().getImplementationVersion();
    root.getCommandSpec()
        .version("batsnet " + Objects.requireNonNullElse(version, "(not packaged)"));
    commands.forEach(
        command ->
            root.addSubcommand(new CommandLine(command).addMixin("common", new CommonOptions())));
    return root;
  }
}
