package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.gf.Kernels;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DegreeDistributionTest {
  private static final int M = 16;

  private static CodedTransfer transfer(int packets, int batchSize) {
    return new CodedTransfer(Kernels.best(), packets, batchSize, 8);
  }

  private static DegreeDistribution optimisedFor(Reception route, int packets) {
    return DegreeDistribution.optimise(packets, M, route.ranks(M));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 256, 512, 1600, 4096})
  void needsUnderATenthOfAPercentBeyondKOnThePapersChannel(int packets) {
    for (DegreeDistribution degrees :
        List.of(DegreeDistribution.initial(packets, M), optimisedFor(Reception.PAPER, packets))) {
      CodedTransfer.Result mean =
          transfer(packets, M).mean(degrees, Reception.PAPER, 20_000 / packets);
      assertThat(mean.overhead()).isLessThan(0.001 * packets);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 64})
  void theInitialDistributionSuitsEveryRoute(int batchSize) {
    DegreeDistribution degrees = DegreeDistribution.initial(1000, batchSize);
    for (Reception route : Reception.values()) {
      assertThat(transfer(1000, batchSize).mean(degrees, route, 3).overhead())
          .as("%s", route)
          .isLessThan(1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "OVERHEARING, LOSSLESS, 256",
    "OVERHEARING, LOSSLESS, 4096",
    "OVERHEARING, PAPER, 4096",
    "BURSTY, LOSSLESS, 1600",
    "PAPER, LOSSLESS, 4096",
    "PAPER, BURSTY, 1600",
    "PAPER, OVERHEARING, 1600",
    "LOSSLESS, OVERHEARING, 1600"
  })
  void aWrongGuessOfTheRanksWastesLittle(Reception guess, Reception route, int packets) {
    CodedTransfer.Result mean =
        transfer(packets, M).mean(optimisedFor(guess, packets), route, 16_384 / packets);
    assertThat(mean.overhead()).isLessThan(0.005 * packets);
  }

  @ParameterizedTest
  @CsvSource({"PAPER, OVERHEARING", "OVERHEARING, LOSSLESS", "LOSSLESS, BURSTY"})
  void ranksThatChangeMidwayWasteLittle(Reception before, Reception after) {
    DegreeDistribution degrees = optimisedFor(before, 1600);
    for (int seed = 0; seed < 3; seed++) {
      assertThat(
              transfer(1600, M).send(degrees, rank -> rank < 800 ? before : after, seed).overhead())
          .isLessThan(0.003 * 1600);
    }
  }

  @Test
  void theCodeIsSparseAndOptimisingMakesItSparser() {
    DegreeDistribution initial = DegreeDistribution.initial(4096, M);
    DegreeDistribution optimised = optimisedFor(Reception.PAPER, 4096);
    assertThat(initial.mean()).isLessThan(70).isGreaterThan(optimised.mean());
    assertThat(transfer(4096, M).mean(initial, Reception.PAPER, 6).inactivations())
        .isLessThan(0.16 * 4096);
    assertThat(transfer(4096, M).mean(optimised, Reception.PAPER, 6).inactivations())
        .isLessThan(0.11 * 4096);
  }

  @Property(tries = 60, seed = "1")
  void anyRanksGiveDegreesThatTheBlockAllows(
      @ForAll @IntRange(min = 1, max = 4096) int packets,
      @ForAll @Size(min = 5, max = 65) List<@IntRange(max = 1000) Integer> counts) {
    int batchSize = counts.size() - 1;
    double[] ranks = counts.stream().mapToDouble(count -> count).toArray();
    DegreeDistribution degrees = DegreeDistribution.optimise(packets, batchSize, ranks);
    IntSummaryStatistics drawn =
        IntStream.range(-150, 150).map(degrees::degree).summaryStatistics();
    Block block = new Block(packets, batchSize, 1, 0);
    assertThat(List.of(drawn.getMin(), drawn.getMax())).allMatch(block::allowsDegree);
    assertThat(drawn.getAverage()).isCloseTo(degrees.mean(), withinPercentage(3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.NaN, Double.POSITIVE_INFINITY})
  void meaninglessRanksGiveTheInitialDistribution(double weight) {
    double[] ranks = new double[M + 1];
    Arrays.fill(ranks, weight);
    assertThat(DegreeDistribution.optimise(1000, M, ranks).mean())
        .isEqualTo(DegreeDistribution.initial(1000, M).mean());
  }

  @Test
  void refusesRanksOfAnotherBatchSize() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DegreeDistribution.optimise(1000, M, new double[M]));
  }
}
