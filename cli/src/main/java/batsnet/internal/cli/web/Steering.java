package batsnet.internal.cli.web;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.internal.text.Names;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The settings that can change while a relay runs, by the names and in the words people type. */
public final class Steering {
  private static final List<String> NAMES =
      List.of("policy", "objective", "rate", "loss-sr", "loss-rd", "loss-sd", "t-avg");

  /** A change was made for settings that are no longer in force. */
  static final class OutdatedException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private Steering() {}

  /** A short text that changes whenever the settings do. */
  static String tag(RelaySettings settings) {
    return Integer.toHexString(settings.toString().hashCode());
  }

  static void requireTag(String tag, RelaySettings settings) {
    if (!tag.equals(tag(settings))) {
      throw new OutdatedException();
    }
  }

  /** Throws what {@link #apply} would throw, which does not depend on the settings in force. */
  public static void check(List<Map.Entry<String, String>> changes) {
    apply(changes, RelaySettings.auto());
  }

  /**
   * Returns {@code settings} with every change made.
   *
   * @param changes names and values; the value "auto" leaves a setting to the relay
   * @throws BadInputException at the first that cannot be made
   */
  static RelaySettings apply(List<Map.Entry<String, String>> changes, RelaySettings settings) {
    Set<String> seen = new HashSet<>();
    RelaySettings changed = settings;
    for (Map.Entry<String, String> change : changes) {
      String name = known(change.getKey());
      if (!seen.add(name)) {
        throw new BadInputException(name + " is given twice");
      }
      try {
        changed = with(changed, name, change.getValue());
      } catch (BadInputException e) {
        throw new BadInputException(name + ": " + e.getMessage());
      }
    }
    return changed;
  }

  private static String known(String typed) {
    return Names.match(typed, NAMES).orElseThrow(() -> unknown(typed));
  }

  private static BadInputException unknown(String typed) {
    String hint = Names.suggestion(typed, NAMES);
    return new BadInputException(
        "unknown setting "
            + Printable.quoted(typed)
            + (hint.isEmpty() ? "; use " + String.join(", ", NAMES) : hint));
  }

  private static RelaySettings with(RelaySettings settings, String name, String value) {
    boolean auto = value.strip().equalsIgnoreCase("auto");
    return switch (name) {
      case "policy" -> settings.withPolicy(Names.constant(Policy.class, value));
      case "objective" ->
          auto
              ? settings.withAutoObjective()
              : settings.withObjective(Names.constant(Objective.class, value));
      case "rate" -> auto ? settings.withAutoRate() : settings.withRate(Units.bitsPerSecond(value));
      case "t-avg" ->
          auto ? settings.withoutPinnedTAvg() : settings.withPinnedTAvg(Units.number(value));
      default -> {
        Link link = Names.constant(Link.class, name.substring("loss-".length()));
        yield auto
            ? settings.withoutPinnedLoss(link)
            : settings.withPinnedLoss(link, Units.probability(value));
      }
    };
  }
}
