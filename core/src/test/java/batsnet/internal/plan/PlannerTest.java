package batsnet.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PlannerTest {
  @ParameterizedTest
  @CsvSource({
    "100,  8, 16,  7.03, 1.4421, 0.7675, 0.8296",
    "100, 16,  8, 14.17, 3.6669, 0.7414, 0.8370",
    "256,  8, 39,  7.49, 0.7623, 0.7975, 0.8296",
    "256, 16, 20, 14.65, 2.1421, 0.7915, 0.8370",
    "512,  8, 78,  7.62, 0.5241, 0.8101, 0.8296",
    "512, 16, 39, 14.98, 1.4524, 0.8109, 0.8370"
  })
  void reproducesTableTwo(
      long packets,
      int m,
      long batches,
      double tAvg,
      double idle,
      double efficiency,
      double bound) {
    Problem problem = Problems.paper(packets, m);
    Plan plan = Planner.best(problem);

    assertThat(plan.batches()).isEqualTo(batches);
    assertThat(plan.tAvg()).isCloseTo(tAvg, within(0.05));
    assertThat(plan.timeEfficiency()).isCloseTo(efficiency, within(0.001));
    assertThat(UpperBound.of(problem)).isCloseTo(bound, within(0.00005));
    assertThat(Planner.at(problem, tAvg).idlePerBatch()).isCloseTo(idle, within(0.0001));
  }

  @Test
  void sendsFewerPacketsWhenTransmissionsCount() {
    Plan plan = Planner.best(new Problem(Channel.PAPER, 100, 16, Objective.PACKETS));

    assertThat(plan.tAvg()).isCloseTo(12.25, within(0.05));
    assertThat(plan.packetEfficiency()).isCloseTo(0.448, within(0.0005));
  }

  static LongStream seeds() {
    return LongStream.rangeClosed(1, 40);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void findsWhatASweepOfTAvgFinds(long seed) {
    Problem time = Problems.random(seed, Objective.TIME);
    Problem packets = Problems.random(seed, Objective.PACKETS);
    var model = new Model(time);
    double most = model.recoding().usefulTAvg();
    var sweep = IntStream.rangeClosed(0, 400).mapToObj(i -> model.at(most * i / 400)).toList();

    assertThat(Planner.best(time).timeEfficiency())
        .as("%s", time)
        .isBetween(0.9995 * peak(sweep, OperatingPoint::timeEfficiency), UpperBound.of(time));
    assertThat(Planner.best(packets).packetEfficiency())
        .as("%s", packets)
        .isGreaterThan(peak(sweep, OperatingPoint::packetEfficiency) - 1e-12);
  }

  private static double peak(List<OperatingPoint> sweep, ToDoubleFunction<OperatingPoint> value) {
    return sweep.stream().mapToDouble(value).max().orElseThrow();
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void bothVectorsSendTheTAvgAskedFor(long seed) {
    Problem problem = Problems.random(seed, Objective.TIME);
    var ranks = new InnovativeRank(problem.channel(), problem.batchSize());
    Plan plan = Planner.at(problem, 0.5 * seed);

    assertThat(PacketCount.perBatch(ranks.distribution(), plan.byInnovativeRank()).mean())
        .isCloseTo(0.5 * seed, within(1e-6));
    assertThat(PacketCount.perBatch(ranks.ownDistribution(), plan.byOwnRank()).mean())
        .isCloseTo(0.5 * seed, within(1e-6));
  }

  @Test
  void oneBatchCarriesAnInputSmallerThanItself() {
    Plan plan = Planner.best(Problems.paper(3, 16));

    assertThat(plan.batches()).isEqualTo(1);
    assertThat(plan.idlePerBatch()).isEqualTo(16);
  }

  @Test
  void aBillionPacketsComeCloseToTheBound() {
    Problem problem = Problems.paper(1_000_000_000, 16);
    Plan plan = Planner.best(problem);

    assertThat(plan.tAvg()).isCloseTo(16, within(0.02));
    assertThat(plan.timeEfficiency()).isCloseTo(UpperBound.of(problem), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"1, 0.2", "0.2, 1", "1, 1"})
  void aDeadChannelGetsAPlanOfZeros(double sr, double rd) {
    Problem problem = Problems.lossy(sr, rd, 1, 1);
    TVector zeros = TVector.proportional(16, 0);

    assertThat(List.of(Planner.best(problem), Planner.at(problem, 5)))
        .containsOnly(new Plan(0, zeros, zeros, 0, 0, 0, 0, 0));
  }

  @Test
  void withoutLossOnlyABatchReportedShortGetsPackets() {
    Plan plan = Planner.best(Problems.lossy(0, 0, 0, 1));

    assertThat(plan.timeEfficiency()).isEqualTo(1);
    assertThat(plan.byOwnRank()).isEqualTo(TVector.proportional(16, 0));
    assertThat(plan.byInnovativeRank()).isEqualTo(TVector.proportional(16, 1));
  }

  @Test
  void aTAvgOfZeroSilencesEvenImpossibleRanks() {
    Plan plan = Planner.at(Problems.lossy(1, 0.2, 0.5, 1), 0);

    assertThat(List.of(plan.byInnovativeRank(), plan.byOwnRank()))
        .containsOnly(TVector.proportional(16, 0));
  }

  @Test
  void aSlowSourceDoesNotMakeTheRelayFillItsSlots() {
    Problem problem = Problems.lossy(0.2, 0.2, 0.8, 100);
    Plan plan = Planner.best(problem);

    assertThat(plan.tAvg()).isLessThan(22);
    assertThat(plan.timeEfficiency()).isGreaterThan(0.995 * problem.channel().capacity());
  }

  @Test
  void burstsOnTheRelaysLinkCostEfficiency() {
    var bursty = new Channel(Channel.PAPER.loss(), new PerLink(0, 8, 0), 1);

    assertThat(Planner.best(new Problem(bursty, 512, 16, Objective.TIME)).timeEfficiency())
        .isLessThan(Planner.best(Problems.paper(512, 16)).timeEfficiency() - 0.03);
  }
}
