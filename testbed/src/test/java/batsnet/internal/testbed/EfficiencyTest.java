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
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures of docs/performance.md, with fewer runs. All is in virtual time, and seeded. */
@Tag("long")
class EfficiencyTest {
  private static final RelaySettings EAGER = RelaySettings.atRate(TestNetwork.RATE);

  /** Each moves far from its own start, and from the paper's channel, which is the first guess. */
  private static final Map<String, List<LossSchedule.Row>> SCHEDULES =
      Map.of(
          "step",
          List.of(row(0, 0, 0, 0.5), row(1, 0, 0.5, 0.4)),
          "ramp",
          IntStream.range(0, 9).mapToObj(i -> row(i / 4.0, 0, i * 0.06, 0.5)).toList(),
          "swap",
          List.of(row(0, 0.05, 0.5, 1), row(2, 0.5, 0.02, 1)));

  @ParameterizedTest
  @CsvSource({"100, 400, 0.815", "256, 150, 0.825", "512, 80, 0.828"})
  void eagerBeatsThePaper(int packets, int runs, double least) {
    Estimate estimate =
        simulate(PAPER, EAGER, packets, runs, FeedbackMode.REPORTS, TuningMode.LIVE);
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
  void eachPolicyMatchesAnIdealCode(Policy policy, FeedbackMode feedback, double reference) {
    Estimate estimate =
        simulate(PAPER, EAGER.withPolicy(policy), 256, 100, feedback, TuningMode.LIVE);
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

  /**
   * Each share is out of reach for a relay that keeps its first guess. Eager under time is left
   * out, because its reports repair any plan.
   */
  @ParameterizedTest
  @CsvSource({
    "ramp, PAPER, TIME, 0.99",
    "step, PAPER, PACKETS, 0.975",
    "step, EAGER, PACKETS, 0.97",
    "swap, PAPER, PACKETS, 0.98",
    "swap, EAGER, PACKETS, 0.985"
  })
  void measuringIsNearlyAsGoodAsKnowingWhereAFrozenPlanIsNot(
      String schedule, Policy policy, Objective objective, double share) {
    LinkSettings links = LinkSettings.of(new LossSchedule(SCHEDULES.get(schedule)));
    RelaySettings relay = EAGER.withPolicy(policy).withObjective(objective);
    ToDoubleFunction<TuningMode> score =
        tuning -> {
          Estimate estimate = simulate(links, relay, 8_000, 2, FeedbackMode.REPORTS, tuning);
          return objective == Objective.TIME ? estimate.efficiency() : estimate.packetEfficiency();
        };
    double nearlyAsGood = share * score.applyAsDouble(TuningMode.ORACLE);
    assertThat(score.applyAsDouble(TuningMode.LIVE)).as("live").isGreaterThan(nearlyAsGood);
    assertThat(score.applyAsDouble(TuningMode.FROZEN)).as("frozen").isLessThan(nearlyAsGood);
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
    return simulate(links, relay, packets, runs, FeedbackMode.REPORTS, TuningMode.LIVE);
  }

  private static Estimate simulate(
      LinkSettings links,
      RelaySettings relay,
      int packets,
      int runs,
      FeedbackMode feedback,
      TuningMode tuning) {
    Scenario scenario = new Scenario(links, 1, 16, TestNetwork.MTU, relay);
    Estimate estimate = new Simulator(scenario, packets, 1, feedback, tuning).run(runs, () -> {});
    assertThat(estimate.failures()).isZero();
    return estimate;
  }

  private static LossSchedule.Row row(double seconds, double sr, double rd, double sd) {
    return new LossSchedule.Row(
        Duration.ofMillis((long) (seconds * 1000)), new PerLink(sr, rd, sd));
  }
}
