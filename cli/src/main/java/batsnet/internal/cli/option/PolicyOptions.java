package batsnet.internal.cli.option;

import batsnet.core.Objective;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The options that say what a relay sends. */
public final class PolicyOptions {
  @Option(
      names = "--policy",
      paramLabel = "NAME",
      defaultValue = "eager",
      description = "eager, paper, fixed or forward (${DEFAULT-VALUE}).")
  private Policy policy;

  @Option(
      names = "--objective",
      paramLabel = "O",
      defaultValue = "auto",
      description =
          "time fills every spare slot, packets sends only those that pay, and auto leaves the choice to the relay (${DEFAULT-VALUE}).")
  private ObjectiveChoice objective;

  /** An {@link Objective}, or none. */
  enum ObjectiveChoice {
    AUTO,
    TIME,
    PACKETS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public RelaySettings atRate(long bitsPerSecond) {
    RelaySettings settings = RelaySettings.atRate(bitsPerSecond).withPolicy(policy);
    return switch (objective) {
      case AUTO -> settings.withAutoObjective();
      case TIME -> settings.withObjective(Objective.TIME);
      case PACKETS -> settings.withObjective(Objective.PACKETS);
    };
  }
}
