package batsnet.internal.cli;

import static java.util.stream.Collectors.joining;

import batsnet.internal.cli.option.CommonOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The build runs this to derive the man page and the shell completion from the commands. */
final class Reference {
  private Reference() {}

  /** Writes the man page and the completion script into the folder that the argument names. */
  public static void main(String[] args) throws IOException {
    Files.writeString(Path.of(args[0], "commands.roff"), manual(Main.COMMANDS));
    Files.writeString(Path.of(args[0], "completion.bash"), completion(Main.COMMANDS));
  }

  static String completion(List<Class<?>> commands) {
    // The shell sources this file, so it needs no interpreter line.
    return AutoComplete.bash("batsnet", RootCommand.with(commands)).replaceFirst("^#!.*\n", "");
  }

  /** The man page's sections on commands and options, in roff. */
  static String manual(List<Class<?>> commands) {
    var page = new StringBuilder(".SH COMMANDS\n");
    for (Class<?> command : commands) {
      describe(new CommandLine(command).getCommandSpec(), page);
    }
    page.append(".SH OPTIONS OF EVERY COMMAND\n");
    CommandSpec.forAnnotatedObject(new CommonOptions()).options().forEach(o -> describe(o, page));
    return page.toString();
  }

  private static void describe(CommandSpec command, StringBuilder page) {
    String operands =
        command.positionalParameters().stream().map(p -> " " + p.paramLabel()).collect(joining());
    page.append(".SS ").append(lines("batsnet " + command.name() + operands));
    page.append(lines(command.usageMessage().description()));
    command.positionalParameters().forEach(operand -> describe(operand, page));
    command.options().forEach(o -> describe(o, page));
    String footer = String.join("\n", command.usageMessage().footer()).strip();
    if (!footer.isEmpty()) {
      page.append(".PP\n.nf\n").append(lines(footer)).append(".fi\n");
    }
  }

  private static void describe(ArgSpec arg, StringBuilder page) {
    String term = "\\fI" + escape(arg.paramLabel()) + "\\fR";
    if (arg instanceof OptionSpec option) {
      String names = "\\fB" + escape(String.join(", ", option.names())) + "\\fR";
      term = option.arity().max() == 0 ? names : names + " " + term;
      term += option.required() ? " (required)" : "";
    }
    page.append(".TP\n").append(term).append('\n').append(lines(arg.description()));
  }

  /**
   * Joins help texts as roff. Each is a picocli format string, and a leading dot must not start a
   * roff request.
   */
  private static String lines(String... texts) {
    return Arrays.stream(texts)
        .flatMap(text -> text.replace("%n", "\n").replace("%%", "%").lines())
        .map(line -> "\\&" + escape(line) + "\n")
        .collect(joining());
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .codePoints()
        .mapToObj(c -> c < 128 ? Character.toString(c) : "\\[u%04X]".formatted(c))
        .collect(joining());
  }
}
