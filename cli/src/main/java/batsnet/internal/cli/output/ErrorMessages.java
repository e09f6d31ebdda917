package batsnet.internal.cli.output;

import static java.util.stream.Collectors.joining;

import batsnet.core.BadInputException;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Collection;
import java.util.Objects;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Words the exceptions of picocli and of the file system as one line for the user. */
public final class ErrorMessages {
  private ErrorMessages() {}

  public static String of(ParameterException e) {
    CommandSpec command = e.getCommandLine().getCommandSpec();
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      return unmatched(unmatched.getUnmatched().get(0), command);
    }
    if (e instanceof MissingParameterException missing) {
      return missing(missing, command);
    }
    if (e.getCause() instanceof BadInputException cause && e.getArgSpec() != null) {
      return name(e.getArgSpec()) + ": " + cause.getMessage();
    }
    return String.valueOf(e.getMessage());
  }

  public static String of(UncheckedIOException e) {
    IOException cause = Objects.requireNonNull(e.getCause());
    String context = e.getMessage();
    return context == null || context.equals(cause.toString())
        ? of(cause)
        : context + ": " + of(cause);
  }

  public static String of(IOException e) {
    // These exceptions name only the file. Their type gives the reason.
    if (e instanceof FileSystemException failure && failure.getReason() == null) {
      return e.getMessage() + ": " + FileErrors.reason(failure);
    }
    return Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
  }

  /** The end of a complaint about {@code typed}: the nearest name, or else where to find them. */
  public static String hint(String typed, Collection<String> names, String command) {
    String suggestion = Names.suggestion(typed, names);
    return suggestion.isEmpty() ? seeHelp(command) : suggestion;
  }

  private static String seeHelp(String command) {
    return "; see '" + command + " --help'";
  }

  private static String unmatched(String word, CommandSpec command) {
    if (word.length() < 2 || !word.startsWith("-")) {
      return "unexpected argument '" + word + "'" + seeHelp(command.name());
    }
    String flag = word.replaceFirst("=.*", "");
    var flags = command.options().stream().map(OptionSpec::longestName).toList();
    return "unknown option " + flag + hint(flag, flags, command.name());
  }

  private static String missing(MissingParameterException e, CommandSpec command) {
    // A mistyped flag is the likely reason why the real one is missing.
    var unmatched = e.getCommandLine().getUnmatchedArguments();
    if (!unmatched.isEmpty()) {
      return unmatched(unmatched.get(0), command);
    }
    ArgSpec first = e.getMissing().get(0);
    // picocli has one exception for an absent option and for an option with no value after it.
    if (first.isOption() && !String.valueOf(e.getMessage()).startsWith("Missing required option")) {
      return name(first) + " needs a value: " + first.paramLabel();
    }
    String missing =
        e.getMissing().stream()
            .map(arg -> arg.isOption() ? name(arg) + " " + arg.paramLabel() : name(arg))
            .collect(joining(", "));
    return "missing " + missing + seeHelp(command.name());
  }

  private static String name(ArgSpec arg) {
    return arg instanceof OptionSpec option ? option.longestName() : arg.paramLabel();
  }
}
