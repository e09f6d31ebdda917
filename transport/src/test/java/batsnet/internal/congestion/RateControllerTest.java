package batsnet.internal.congestion;

import static batsnet.internal.congestion.TrafficClass.BULK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.link.LinkCounts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RateControllerTest {
  /** A packet takes 1 ms at this rate, and a file's target is 3.2 ms. */
  private static final double RATE = 1_500_000;

  private static final TrafficClass LIVE = TrafficClass.live(100_000_000);

  private final RateController controller = new RateController(RATE);

  @Test
  void theFirstSearchDoublesTheRateEachRound() {
    assertThat(afterFile(Rounds.clean(RATE, 0))).isEqualTo(2 * RATE);
    assertThat(afterFile(Rounds.clean(2 * RATE, 0))).isEqualTo(4 * RATE);
  }

  @Test
  void aSenderThatLeavesTheCapacityUnusedLearnsNothing() {
    assertThat(afterFile(Rounds.clean(0.7 * RATE, 0))).isEqualTo(RATE);
  }

  @Test
  void aStandingQueueMovesTheCapacityMostOfTheWayToTheRateOfDelivery() {
    afterFile(Rounds.clean(RATE, 0.002));
    assertThat(afterFile(Rounds.clean(RATE / 4, 0.002)) / RATE).isCloseTo(0.35, within(0.01));
  }

  @Test
  void onAPathThatDeliversInBurstsOneStallLowersTheCapacityLittle() {
    for (int round = 0; round < 20; round++) {
      afterFile(Rounds.jittery(RATE, 0.05, 0.02));
    }
    assertThat(afterFile(Rounds.jittery(RATE / 20, 0.1, 0.02)) / RATE).isBetween(0.75, 0.85);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.002, 0.01})
  void theFirstQueueUndoesAGuessThatIsFarTooHigh(double queue) {
    assertThat(afterFile(Rounds.clean(100_000, queue))).isBetween(100_000.0, 120_000.0);
  }

  @Test
  void afterAQueueTheSearchStartsGentlyAndSpeedsUp() {
    afterFile(Rounds.clean(RATE, 0.002));
    assertThat(afterFile(Rounds.clean(RATE, 0)) / RATE).isCloseTo(1.01, within(1e-6));
    afterFile(Rounds.clean(RATE, 0));
    assertThat(afterFile(Rounds.clean(RATE, 0)) / RATE).isCloseTo(1.02, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"10, false, false", "10, true, true", "100, false, true"})
  void packetsThatGoFreelyAndFarApartMeetOnlyAnotherFlowsQueue(
      int packets, boolean heldBack, boolean lowered) {
    controller.update(
        new Round(0.1, RATE / 10, 0.005, 0, new LinkCounts(packets, 0, 0), 0.1),
        BULK,
        heldBack,
        false);
    assertThat(controller.capacity() < RATE).isEqualTo(lowered);
  }

  @ParameterizedTest
  @CsvSource({"0.007, false", "0.012, true"})
  void aTunnelThatFitsSlowsOnlyAtItsWholeTarget(double queue, boolean lowered) {
    controller.update(Rounds.clean(RATE / 2, queue), LIVE, true, false);
    assertThat(controller.capacity() < RATE).isEqualTo(lowered);
    assertThat(controller.isOverloaded()).isFalse();
  }

  @Test
  void anOverloadedTunnelSlowsAtHalfItsTarget() {
    controller.update(Rounds.clean(RATE, 0.06), LIVE, true, false);
    assertThat(controller.isOverloaded()).isTrue();
    controller.update(Rounds.clean(RATE / 4, 0.007), LIVE, true, false);
    assertThat(controller.capacity()).isLessThan(RATE / 2);
  }

  @Test
  void theCapacityHasAFloor() {
    assertThat(afterFile(Rounds.clean(1, 1))).isEqualTo(2000);
  }

  @Test
  void aFilesTargetFallsWithTheRootOfTheRate() {
    assertThat(controller.target(BULK)).isCloseTo(0.00316, within(1e-5));
    assertThat(new RateController(4 * RATE).target(BULK)).isCloseTo(0.00158, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"0.001, 0", "0.005, 0.0035"})
  void onlyJitterBeyondThatOfTakingTurnsRaisesTheTarget(double jitter, double rise) {
    double before = controller.target(BULK);
    for (int i = 0; i < 40; i++) {
      afterFile(Rounds.jittery(RATE / 2, 0, jitter));
    }
    assertThat(controller.target(BULK) - before).isCloseTo(rise, within(1e-5));
  }

  @Test
  void oneStallHardlyRaisesTheTarget() {
    afterFile(Rounds.jittery(RATE / 2, 0, 1));
    assertThat(controller.target(BULK)).isBetween(0.0032, 0.0033);
  }

  @Test
  void aTrialHoldsTheRateDownAndItsResultBecomesTheCapacity() {
    assertThat(afterFile(Rounds.lossy(RATE, 100, 50))).isCloseTo(0.6 * RATE, within(1.0));
    assertThat(controller.holdsRate()).isTrue();
    assertThat(afterFile(Rounds.lossy(0.6 * RATE, 128, 0))).isEqualTo(RATE / 2);
    assertThat(controller.holdsRate()).isFalse();
    assertThat(afterFile(Rounds.clean(RATE / 2, 0))).isCloseTo(1.01 * RATE / 2, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({
    "false, false, false, true",
    "false, true, true, false",
    "true, false, false, false",
    "true, true, false, true"
  })
  void lossStartsNoTrialAtAGivenRateNorForATunnelThatGoesFreely(
      boolean live, boolean heldBack, boolean atCap, boolean tries) {
    controller.update(Rounds.lossy(RATE, 100, 50), live ? LIVE : BULK, heldBack, atCap);
    assertThat(controller.holdsRate()).isEqualTo(tries);
  }

  @ParameterizedTest
  @CsvSource({"0.002, true", "0.004, false"})
  void lossStartsNoTrialWhileTheSenderBacksOffFromAQueue(double queue, boolean tries) {
    afterFile(new Round(0.1, RATE, queue, 0, new LinkCounts(100, 50, 50), 0.1));
    assertThat(controller.holdsRate()).isEqualTo(tries);
  }

  @Test
  void theSearchPausesWhileLossIsSuspect() {
    double capacity = afterFile(Rounds.lossy(RATE, 100, 90));
    assertThat(afterFile(Rounds.lossy(capacity, 100, 90))).isEqualTo(capacity);
  }

  @Test
  void aFileThatAQueueStarvesKeepsHalfItsRateAndIgnoresTheQueue() {
    assertThat(controller.ignoresQueue()).isFalse();
    starve();
    assertThat(controller.isCompeting()).isTrue();
    assertThat(controller.ignoresQueue()).isTrue();
    assertThat(controller.capacity()).isEqualTo(RATE / 2);
  }

  @Test
  void aBottleneckThatATrialFindsEndsTheCompetition() {
    starve();
    afterFile(new Round(0.1, RATE / 2, 0.1, 0, new LinkCounts(200, 0, 0), 0.1));
    afterFile(new Round(0.1, RATE / 2, 0.1, 0, new LinkCounts(100, 50, 50), 0.1));
    assertThat(afterFile(Rounds.lossy(RATE / 5, 128, 0))).isEqualTo(RATE / 4);
    assertThat(controller.isCompeting()).isFalse();
  }

  @Test
  void aTunnelDoesNotCompete() {
    starve();
    controller.update(Rounds.clean(RATE / 10, 0.1), LIVE, true, false);
    assertThat(controller.isCompeting()).isFalse();
    assertThat(controller.capacity()).isLessThan(RATE / 4);
  }

  private void starve() {
    afterFile(Rounds.clean(RATE, 0));
    for (int i = 0; i < 5; i++) {
      afterFile(Rounds.clean(RATE / 10, 0.1));
    }
  }

  private double afterFile(Round round) {
    controller.update(round, BULK, true, false);
    return controller.capacity();
  }

  @Test
  void aFileKeepsAQueueForEachCopy() {
    RateController copying = new RateController(1e6);
    copying.setCopies(4);
    assertThat(copying.target(TrafficClass.BULK))
        .isEqualTo(4 * new RateController(1e6).target(TrafficClass.BULK));
  }
}
