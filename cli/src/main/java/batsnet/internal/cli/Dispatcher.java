package batsnet.internal.cli;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.CommonOptions;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.ErrorMessages;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;

/**
 * Finds the subcommand that the arguments name, runs it, and turns its failure into one line and an
 * exit status. Only that subcommand's model is built, since reflection is most of picocli's cost.
 */
final class Dispatcher {
  private static final int FAILED = 1;

  private final List<Class<?>> commands;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Map<String, String> environment;

  Dispatcher(
      List<Class<?>> commands, PrintWriter out, PrintWriter err, Map<String, String> environment) {
    this.commands = commands;
    this.out = out;
    this.err = err;
    this.environment = environment;
  }

  /** Returns the exit status: 0 done, 1 failed, 2 bad usage or input. */
  int run(String... args) {
    try {
      int status = dispatch(args);
      return out.checkError() ? fail(FAILED, "cannot write to standard output") : status;
    } catch (ParameterException e) {
      return fail(ExitCode.USAGE, ErrorMessages.of(e));
    } catch (BadInputException e) {
      return fail(ExitCode.USAGE, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      return fail(FAILED, ErrorMessages.of(e));
    } catch (UncheckedIOException e) {
      return fail(FAILED, ErrorMessages.of(e));
    } catch (Exception | Error bug) {
      // Caught so that the process exits even if a node's threads are still running.
      bug.printStackTrace(err);
      return fail(FAILED, "stopped by a bug; please report the trace above");
    }
  }

  private int dispatch(String[] args) throws Exception {
    if (args.length == 0) {
      RootCommand.with(commands).usage(err);
      return ExitCode.USAGE;
    }
    boolean help = List.of("help", "--help", "-h").contains(args[0]);
    if (help && args.length > 1) {
      return execute(find(args[1]), "--help");
    }
    if (help || List.of("--version", "-V").contains(args[0])) {
      return RootCommand.with(help ? commands : List.of())
          .setOut(out)
          .execute(help ? "--help" : "--version");
    }
    return execute(find(args[0]), Arrays.copyOfRange(args, 1, args.length));
  }

  private Class<?> find(String name) {
    List<String> names = commands.stream().map(c -> c.getAnnotation(Command.class).name()).toList();
    if (names.contains(name)) {
      return commands.get(names.indexOf(name));
    }
    throw new BadInputException(
        name.startsWith("-")
            ? "expected a command before "
                + name
                + ErrorMessages.hint(name, List.of("--help", "--version"), "batsnet")
            : "unknown command '" + name + "'" + ErrorMessages.hint(name, names, "batsnet"));
  }

  private int execute(Class<?> command, String... args) throws Exception {
    var common = new CommonOptions();
    CommandLine line = new CommandLine(command).addMixin("common", common);
    line.setCommandName("batsnet " + line.getCommandName()).setOut(out).setErr(err);
    line.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    line.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
    line.setUsageHelpLongOptionsMaxWidth(24);
    Converters.register(line);

    Settings settings = settingsOf(line);
    if (settings == null) {
      Settings.parseWithoutFile(line, args, environment);
    } else {
      settings.parse(line, args, environment);
    }
    if (line.isUsageHelpRequested()) {
      line.setSeparator(" ").usage(out);
      return ExitCode.OK;
    }
    common.setLogLevel();
    boolean checkOnly = settings != null && settings.checkOnly();
    return checkOnly ? ExitCode.OK : line.<Callable<Integer>>getCommand().call();
  }

  private static @Nullable Settings settingsOf(CommandLine line) {
    for (Object mixin : line.getMixins().values()) {
      if (mixin instanceof Settings settings) {
        return settings;
      }
    }
    return null;
  }

  private int fail(int status, String cause) {
    err.println("batsnet: " + cause.replaceAll("[\\p{Cc}\\p{Cf}]", "?"));
    return status;
  }
}
