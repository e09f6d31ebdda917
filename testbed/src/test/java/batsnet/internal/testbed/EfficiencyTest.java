package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.PAPER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.LossSchedule;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of docs/model.md, with fewer runs. All is in virtual time, and seeded. */
class EfficiencyTest {
  private static final RelaySettings EAGER = RelaySettings.atRate(TestNetwork.RATE);

  private static final Map<String, List<LossSchedule.Row>> SCHEDULES =
      Map.of(
          "steps",
          List.of(row(0, 0, 0), row(2, 0.3, 0.3), row(4, 0, 0)),
          "ramp",
          IntStream.range(0, 16).mapToObj(i -> row(i / 2.0, i * 0.025, i * 0.02)).toList(),
          "swap",
          List.of(row(0, 0.05, 0.4), row(4, 0.4, 0.05)));

  @ParameterizedTest
  @CsvSource({"100, 400, 0.815", "256, 150, 0.825", "512, 80, 0.828"})
  void eagerBeatsThePaper(int packets, int runs, double least) {
    Estimate estimate = simulate(PAPER, EAGER, packets, runs, Reporting.REPORTS, Knowledge.LIVE);
    assertThat(estimate.efficiency()).isBetween(least, estimate.capacity());
    assertThat(estimate.overhead()).isBetween(0.0, 0.003);
  }

  @ParameterizedTest
  @CsvSource({
    "FORWARD, REPORTS, 0.711",
    "FIXED, REPORTS, 0.800",
    "PAPER, IDEAL, 0.800",
    "EAGER, NONE, 0.821"
  })
  void eachPolicyMatchesAnIdealCode(Policy policy, Reporting reporting, double reference) {
    Estimate estimate =
        simulate(PAPER, EAGER.withPolicy(policy), 256, 100, reporting, Knowledge.LIVE);
    assertThat(estimate.efficiency()).isCloseTo(reference, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "0.2, 0.2, 0.8, 0, 0.985",
    "0.1, 0.4, 0.7, 0, 0.985",
    "0.35, 0.35, 0.95, 0, 0.985",
    "0.6, 0.1, 0.4, 0, 0.985",
    "0, 0, 0, 0, 0.99",
    "0.2, 0.2, 0.8, 8, 0.96"
  })
  void eagerComesCloseToCapacity(double sr, double rd, double sd, double burst, double share) {
    Estimate estimate = live(TestNetwork.losing(sr, rd, sd).withBurst(burst), EAGER, 4096, 12);
    assertThat(estimate.efficiency() / estimate.capacity()).isBetween(share, 1.015);
  }

  @ParameterizedTest
  @CsvSource({
    "steps, PAPER",
    "steps, EAGER",
    "ramp, PAPER",
    "ramp, EAGER",
    "swap, PAPER",
    "swap, EAGER"
  })
  void measuringIsNearlyAsGoodAsKnowing(String schedule, Policy policy) {
    LinkSettings links = LinkSettings.of(new LossSchedule(SCHEDULES.get(schedule)));
    RelaySettings relay = EAGER.withPolicy(policy);
    Estimate told = simulate(links, relay, 12_000, 2, Reporting.REPORTS, Knowledge.ORACLE);
    assertThat(live(links, relay, 12_000, 2).efficiency()).isGreaterThan(0.97 * told.efficiency());
  }

  @Test
  void aFrozenPlanFallsBehind() {
    LinkSettings links = LinkSettings.of(new LossSchedule(SCHEDULES.get("swap")));
    RelaySettings relay = EAGER.withPolicy(Policy.PAPER).withObjective(Objective.PACKETS);
    Estimate frozen = simulate(links, relay, 12_000, 2, Reporting.REPORTS, Knowledge.FROZEN);
    assertThat(frozen.packetEfficiency())
        .isLessThan(0.98 * live(links, relay, 12_000, 2).packetEfficiency());
  }

  @Test
  void aLongRoundTripCostsLittle() {
    LinkSettings far = PAPER.withDelay(Duration.ofMillis(100));
    assertThat(live(far, EAGER, 30_000, 2).efficiency())
        .isGreaterThan(0.95 * live(PAPER, EAGER, 30_000, 2).efficiency());
  }

  @Test
  void thePacketsObjectiveSendsLessForEachPacketDelivered() {
    Estimate thrifty = live(PAPER, EAGER.withObjective(Objective.PACKETS), 4096, 2);
    assertThat(thrifty.packetEfficiency())
        .isGreaterThan(0.448)
        .isGreaterThan(1.05 * live(PAPER, EAGER, 4096, 2).packetEfficiency());
  }

  @Test
  void theSameSeedGivesTheSameResult() {
    assertThat(live(PAPER, EAGER, 300, 6)).isEqualTo(live(PAPER, EAGER, 300, 6));
  }

  private static Estimate live(LinkSettings links, RelaySettings relay, int packets, int runs) {
    return simulate(links, relay, packets, runs, Reporting.REPORTS, Knowledge.LIVE);
  }

  private static Estimate simulate(
      LinkSettings links,
      RelaySettings relay,
      int packets,
      int runs,
      Reporting reporting,
      Knowledge knowledge) {
    Scenario scenario = new Scenario(links, 1, 16, TestNetwork.MTU, relay);
    Estimate estimate =
        new Simulator(scenario, packets, 1, reporting, knowledge).run(runs, () -> {});
    assertThat(estimate.failures()).isZero();
    return estimate;
  }

  private static LossSchedule.Row row(double seconds, double sr, double rd) {
    return new LossSchedule.Row(
        Duration.ofMillis((long) (seconds * 1000)), new PerLink(sr, rd, 0.8));
  }
}
