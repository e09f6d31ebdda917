package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.relay.RelaySettings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How near to capacity chains and several sinks come at 20,000 packets, with lossy reports. */
@Tag("long")
class ChainEfficiencyTest {
  @ParameterizedTest
  @CsvSource({
    "4, 0.2, 0.2,  1,    0.96",
    "8, 0.2, 0.2,  1,    0.94",
    "8, 0.2, 0.2,  0.8,  0.96",
    "6, 0.1, 0.25, 0.85, 0.96",
    "3, 0.4, 0.1,  0.9,  0.96"
  })
  void aChainComesCloseToCapacity(int relays, double sr, double rd, double sd, double share) {
    Estimate estimate = simulate(TestNetwork.losing(sr, rd, sd), new Topology(relays, 1));
    assertThat(estimate.efficiency() / estimate.capacity()).isBetween(share, 1.015);
  }

  @Test
  void eightSinksAreServedNearlyAsFastAsOne() {
    assertThat(simulate(TestNetwork.PAPER, new Topology(1, 8)).efficiency())
        .isGreaterThan(0.95 * simulate(TestNetwork.PAPER, Topology.TRIANGLE).efficiency());
  }

  private static Estimate simulate(LinkSettings links, Topology topology) {
    RelaySettings relay = RelaySettings.atRate(TestNetwork.RATE);
    var scenario =
        new Scenario(
            links, topology, MediumKind.LINES, relay.rate(), 1, 16, TestNetwork.MTU, relay);
    Estimate estimate =
        new Simulator(scenario, 20_000, 1, FeedbackMode.REPORTS, TuningMode.LIVE).run(2, () -> {});
    assertThat(estimate.firstFailure()).isNull();
    return estimate;
  }
}
