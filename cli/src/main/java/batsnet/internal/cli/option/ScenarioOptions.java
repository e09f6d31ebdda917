package batsnet.internal.cli.option;

import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.testbed.Scenario;
import batsnet.relay.Policy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The options that the simulator and the testbed share: the network, the code and the policy. */
public final class ScenarioOptions {
  @Mixin private MediumOptions medium;
  @Mixin private LinkOptions links;
  @Mixin private CodeOptions code;
  @Mixin private PolicyOptions policy;

  /** Kept, so that a schedule or traces are read once for all scenarios. */
  private @Nullable LinkSettings linkSettings;

  /** A chain of so many relays, under the policy that was asked for. */
  public Scenario scenario(int relays) {
    return scenario(relays, policy());
  }

  /** The same under another policy. */
  public Scenario scenario(int relays, Policy relayPolicy) {
    if (linkSettings == null) {
      linkSettings = links.settings();
    }
    return new Scenario(
        linkSettings,
        medium.topology(relays),
        medium.kind(),
        medium.linkRate(),
        links.seed(),
        code.batchSize(),
        code.mtu(),
        medium.relaySettings(policy).withPolicy(relayPolicy));
  }

  public Policy policy() {
    return medium.relaySettings(policy).policy();
  }

  public MediumKind medium() {
    return medium.kind();
  }
}
