package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.cli.output.ErrorMessages;
import batsnet.internal.text.Names;
import batsnet.internal.text.Printable;
import batsnet.internal.text.SettingsFile;
import batsnet.internal.text.SettingsFile.Entry;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * The values that options take where no flag sets them, and where each came from. Variables and the
 * file are <em>layers</em>. The first layer to set an option decides it alone, even if the option
 * can be repeated.
 */
final class OptionDefaults {
  static final String FILE_VARIABLE = "BATSNET_CONFIG";

  private static final String PREFIX = "BATSNET_";
  private static final Set<String> ONLY_FLAGS = Set.of("config", "check", "strict", "help");

  /**
   * The variables that set no option's value. BATSNET_CONFIG names the file, and BATSNET_KERNEL the
   * GF(256) kernel.
   */
  private static final Set<String> OTHER_VARIABLES = Set.of("CONFIG", "KERNEL");

  /** The options under each of their spellings, the main one first. */
  private final Map<String, OptionSpec> options = new LinkedHashMap<>();

  /** The flags as they were typed, so a repeated flag is listed each time. */
  private final List<OptionSpec> flags;

  private final Map<OptionSpec, List<Entry>> entries = new LinkedHashMap<>();

  OptionDefaults(ParseResult typed) {
    flags = List.copyOf(typed.matchedOptions());
    for (OptionSpec option : typed.commandSpec().options()) {
      Stream.of(option.names())
          .filter(name -> name.startsWith("--"))
          .forEach(name -> options.put(name.substring("--".length()), option));
    }
    options.keySet().removeAll(ONLY_FLAGS);
  }

  /** The options that a layer may set, each once, by the name that a layer has used if any. */
  Map<String, OptionSpec> options() {
    Map<String, OptionSpec> byName = new LinkedHashMap<>();
    options.forEach(
        (name, option) -> {
          List<Entry> values = entries.get(option);
          if (!byName.containsValue(option)) {
            byName.put(values == null ? name : values.get(0).name(), option);
          }
        });
    return byName;
  }

  /** The variable that stands for an option: BATSNET_HTTP_TOKEN for "http-token". */
  private static String variable(String name) {
    return PREFIX + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /**
   * Adds the variables of the options that {@code hasVariable} accepts. An empty one counts as
   * unset, since that is how Compose passes on an unset one.
   */
  void addVariables(Map<String, String> environment, Predicate<OptionSpec> hasVariable) {
    List<Entry> layer = new ArrayList<>();
    options.forEach(
        (name, option) -> {
          String value = environment.getOrDefault(variable(name), "").strip();
          if (!value.isEmpty() && hasVariable.test(option)) {
            layer.add(new Entry(name, value, variable(name)));
          }
        });
    add(layer);
  }

  /**
   * Warns of variables that look like a mistyped option. Other unknown ones may be meant for
   * another node or a script.
   */
  void warnOfNearMisses(Map<String, String> environment, PrintWriter warnings) {
    Set<String> known = new TreeSet<>(OTHER_VARIABLES);
    options.keySet().forEach(name -> known.add(variable(name).substring(PREFIX.length())));
    for (String variable : new TreeSet<>(environment.keySet())) {
      if (variable.startsWith(PREFIX) && !known.contains(variable.substring(PREFIX.length()))) {
        Names.nearest(variable.substring(PREFIX.length()), known)
            .ifPresent(
                nearest ->
                    warnings.printf(
                        "batsnet: ignoring %s; did you mean %s?%n",
                        Printable.of(variable), PREFIX + nearest));
      }
    }
  }

  /**
   * Names each flag that takes one value and was given more. It shows none, as one may be secret.
   */
  void warnOfRepeatedFlags(PrintWriter warnings) {
    flags.stream()
        .distinct()
        .filter(flag -> !flag.isMultiValue() && flag.arity().min() > 0)
        .filter(flag -> Collections.frequency(flags, flag) > 1)
        .forEach(
            flag ->
                warnings.printf(
                    "batsnet: warning: %s takes one value; using the last that was given%n",
                    flag.longestName()));
  }

  void addFile(Path file) {
    add(SettingsFile.read(file, options.keySet()));
  }

  private void add(List<Entry> layer) {
    Map<OptionSpec, List<Entry>> added = new HashMap<>();
    for (Entry entry : layer) {
      OptionSpec option = Objects.requireNonNull(options.get(entry.name()));
      List<Entry> values = added.computeIfAbsent(option, unused -> new ArrayList<>());
      if (Settings.isMarked(option, Settings.Unsplit.class)) {
        values.add(entry);
      } else if (option.isMultiValue()) {
        for (String value : entry.value().split("\\s*,\\s*|\\s+", -1)) {
          values.add(new Entry(entry.name(), value, entry.place()));
        }
      } else if (values.isEmpty()) {
        values.add(entry);
      } else {
        throw new BadInputException(
            entry.place() + ": " + entry.name() + " was already set at " + values.get(0).place());
      }
    }
    for (OptionSpec option : options.values()) {
      if (added.containsKey(option) && !flags.contains(option)) {
        entries.putIfAbsent(option, added.get(option));
      }
    }
  }

  List<String> asFlags() {
    return entries.values().stream()
        .flatMap(List::stream)
        .map(entry -> "--" + entry.name() + "=" + entry.value())
        .toList();
  }

  /** Where an option's value came from: "flag", a variable, places in the file, or "default". */
  String origin(OptionSpec option) {
    List<Entry> values = entries.get(option);
    if (values == null) {
      return flags.contains(option) ? "flag" : "default";
    }
    return values.stream().map(Entry::place).distinct().collect(Collectors.joining(", "));
  }

  /** If a layer supplied the value that picocli refused, says so in place of naming a flag. */
  RuntimeException blame(ParameterException refusal) {
    for (Entry entry : entries.getOrDefault(refusal.getArgSpec(), List.of())) {
      if (entry.value().equals(refusal.getValue())) {
        return new BadInputException(
            entry.place() + ": " + ErrorMessages.of(refusal).replaceFirst("^--", ""));
      }
    }
    return refusal;
  }
}
