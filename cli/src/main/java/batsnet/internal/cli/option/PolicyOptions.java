package batsnet.internal.cli.option;

import batsnet.core.Objective;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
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
      defaultValue = "time",
      description = "time, or packets for a shared channel or a battery (${DEFAULT-VALUE}).")
  private Objective objective;

  public RelaySettings atRate(long bitsPerSecond) {
    return RelaySettings.atRate(bitsPerSecond).withPolicy(policy).withObjective(objective);
  }
}
