package batsnet.internal.cli.option;

import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.testbed.Addressing;
import batsnet.internal.testbed.Scenario;
import batsnet.internal.testbed.WifiScenario;
import batsnet.relay.Policy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that the simulator and the testbed share: the network, the code and the policy. */
public final class ScenarioOptions {
  @Mixin private MediumOptions medium;
  @Mixin private LinkOptions links;
  @Mixin private WifiOptions wifi;
  @Mixin private CodeOptions code;
  @Mixin private PolicyOptions policy;

  @Option(
      names = "--find-route",
      description =
          "Give the nodes no places: the source finds the relays that help, and how each sends, as with 'send --interface'.")
  private boolean findRoute;

  /** Kept, so that a schedule or traces are read once for all scenarios. */
  private @Nullable LinkSettings linkSettings;

  /** A chain of so many relays, under the policy that was asked for. */
  public Scenario scenario(int relays) {
    return scenario(relays, policy());
  }

  /** A chain of so many relays, under the given policy. */
  public Scenario scenario(int relays, Policy relayPolicy) {
    WifiScenario channel = wifi.scenario(medium.kind(), findRoute);
    if (linkSettings == null) {
      linkSettings = channel == null ? links.settings() : links.lossless();
    }
    return new Scenario(
        linkSettings,
        medium.topology(relays),
        medium.kind(),
        channel == null ? medium.linkRate() : channel.bitsPerSecond(),
        links.seed(),
        code.batchSize(),
        code.mtu(),
        medium.relaySettings(policy).withPolicy(relayPolicy),
        channel != null
            ? channel.addressing()
            : findRoute ? Addressing.FOUND : Addressing.BROADCAST,
        channel);
  }

  public Policy policy() {
    return medium.relaySettings(policy).policy();
  }

  public MediumKind medium() {
    return medium.kind();
  }
}
