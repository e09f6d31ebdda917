package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.cli.output.Summary;
import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.AnnotatedElement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/**
 * A command with this mixin takes its options from a file and from variables too. Each such setting
 * is turned into a flag, so that it meets the same converters and rules as one that was typed.
 */
public final class Settings {
  /** Marks an option whose value {@code --check} must not show. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  @interface Secret {}

  /** Marks an option that its variable sets even in a command without this mixin. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Variable {}

  /** Marks an option that no variable sets, since the one of its name is for other commands. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface NoVariable {}

  /**
   * Marks a repeatable option whose values may hold commas and spaces, so that a line or variable
   * gives one.
   */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Unsplit {}

  /** A command with rules that go beyond the value of each option. */
  public interface Checkable {
    /**
     * Refuses settings that can never start. Opens no socket and needs no network, since a service
     * checks before any interface is up.
     *
     * @param unready takes the faults of a key or a schedule, which may be supplied later or be
     *     readable by the service's user alone
     */
    void check(Consumer<BadInputException> unready);
  }

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Read 'name = value' lines, named like these flags. Variables such as BATSNET_KEY win"
              + " over the file, and flags win over both.")
  private @Nullable Path file;

  @Option(
      names = "--check",
      description = "Print the settings in force, and exit: with 2 if they can never start.")
  private boolean check;

  @Option(
      names = "--strict",
      description = "Have --check fail, and not just warn, if the key is absent or cannot be read.")
  private boolean strict;

  /** Whether the command is only to be checked, not run. */
  public boolean checkOnly() {
    return check;
  }

  /**
   * Sets the command's options from flags, variables and the file, and prints and judges them for
   * {@code --check}.
   */
  public void parse(CommandLine line, String[] args, Map<String, String> environment) {
    OptionDefaults defaults = firstPass(line, args);
    if (line.isUsageHelpRequested()) {
      return;
    }
    defaults.addVariables(environment, option -> !isMarked(option, NoVariable.class));
    defaults.warnOfNearMisses(environment, line.getErr());
    String named = environment.getOrDefault(OptionDefaults.FILE_VARIABLE, "");
    if (file != null || !named.isEmpty()) {
      defaults.addFile(file != null ? file : Converters.path(named));
    }

    secondPass(line, defaults, args);
    if (check) {
      // Print the summary before any refusal, since it shows where the refused value came from.
      line.getOut().append(summary(defaults).toString()).flush();
      if (line.getCommand() instanceof Checkable command) {
        command.check(fault -> warnUnlessStrict(fault, line));
      }
    }
  }

  /** Sets the options of a command without this mixin, from flags and from marked variables. */
  public static void parseWithoutFile(
      CommandLine line, String[] args, Map<String, String> environment) {
    OptionDefaults defaults = firstPass(line, args);
    if (!line.isUsageHelpRequested()) {
      defaults.addVariables(environment, option -> isMarked(option, Variable.class));
      secondPass(line, defaults, args);
    }
  }

  /** Parses the arguments and ignores all errors, only to find which options are set by flags. */
  private static OptionDefaults firstPass(CommandLine line, String[] args) {
    line.getCommandSpec().parser().collectErrors(true);
    var defaults = new OptionDefaults(line.parseArgs(args));
    line.getCommandSpec().parser().collectErrors(false);
    return defaults;
  }

  private static void secondPass(CommandLine line, OptionDefaults defaults, String[] args) {
    var words = new ArrayList<>(defaults.asFlags());
    words.addAll(List.of(args));
    try {
      line.parseArgs(words.toArray(String[]::new));
    } catch (ParameterException e) {
      throw defaults.blame(e);
    }
    defaults.warnOfRepeatedFlags(line.getErr());
  }

  private void warnUnlessStrict(BadInputException fault, CommandLine line) {
    if (strict) {
      throw fault;
    }
    line.getErr().println("batsnet: warning: " + fault.getMessage());
  }

  static boolean isMarked(OptionSpec option, Class<? extends Annotation> mark) {
    return option.userObject() instanceof AnnotatedElement field && field.isAnnotationPresent(mark);
  }

  private static Summary summary(OptionDefaults defaults) {
    var summary = new Summary();
    defaults
        .options()
        .forEach(
            (name, option) ->
                summary.add(name, value(option) + "  (" + defaults.origin(option) + ")"));
    return summary;
  }

  private static String value(OptionSpec option) {
    Object value = option.getValue();
    if (value == null || List.of().equals(value)) {
      return "none";
    }
    if (isMarked(option, Secret.class)) {
      return "hidden";
    }
    if (value instanceof Boolean) {
      return value.toString();
    }
    List<String> typed = option.originalStringValues();
    if (typed.isEmpty()) {
      return Objects.requireNonNullElse(option.defaultValue(), value.toString());
    }
    return option.isMultiValue() ? String.join(", ", typed) : typed.get(typed.size() - 1);
  }
}
