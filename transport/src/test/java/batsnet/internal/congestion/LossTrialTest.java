package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.link.LinkCounts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LossTrialTest {
  private static final double RATE = 1_000_000;

  private final LossTrial trial = new LossTrial();

  @Test
  void theLossPresumedOfARadioStartsNoTrial() {
    observe(100, 30);
    assertThat(trial.isRunning()).isFalse();
  }

  @Test
  void aSmallRiseAboveTheRadiosKnownLossStartsATrialBelowWhatArrived() {
    observe(1000, 100);
    observe(1000, 130);
    assertThat(trial.isRunning()).isFalse();
    observe(1000, 190);
    assertThat(trial.trialRate()).isCloseTo(0.9 * 0.81 * RATE / 0.884, withinPercentage(0.1));
  }

  @Test
  void lossInBurstsNeedsMoreEvidence() {
    trial.observe(new Round(0.1, RATE, 0, 0, new LinkCounts(100, 50, 5), 0.1), false, true);
    assertThat(trial.isRunning()).isFalse();
  }

  @Test
  void aFewArrivalsAreTooLittleToTryOn() {
    observe(100, 90);
    assertThat(trial.isSuspicious()).isTrue();
    assertThat(trial.isRunning()).isFalse();
  }

  @Test
  void aQueueExplainsTheLossOfItsOwnSampleOnly() {
    trial.observe(Rounds.lossy(RATE, 200, 120), true, true);
    observe(100, 50);
    assertThat(trial.isRunning()).isFalse();
    observe(1000, 900);
    assertThat(trial.isRunning()).isTrue();
  }

  @Test
  void anOutageIsNoLoss() {
    trial.observe(new Round(0.1, RATE, 0, 0, new LinkCounts(5000, 4960, 1), 0.1), false, true);
    observe(100, 50);
    assertThat(trial.trialRate()).isCloseTo(0.6 * RATE, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "-50, 10", "10, -1000", "1, 100"})
  void impossibleCountsLeaveTheEstimatesSane(int sent, int lost) {
    trial.observe(new Round(0.1, RATE, 0, 0, new LinkCounts(sent, lost, 0), 0.1), false, true);
    observe(100, 60);
    assertThat(trial.trialRate()).isBetween(0.4 * RATE, 0.6 * RATE);
  }

  @Test
  void lossThatFallsWithTheRateShowsABottleneck() {
    observe(100, 50);
    assertThat(observe(1000, 100)).isCloseTo(0.5 * RATE / 0.9, within(1.0));
    assertThat(trial.isRunning()).isFalse();
  }

  @Test
  void lossThatStaysIsTheRadiosAndStartsNoFurtherTrial() {
    observe(1000, 0);
    observe(100, 50);
    assertThat(observe(256, 128)).isZero();
    observe(256, 128);
    assertThat(trial.isRunning()).isFalse();
  }

  @Test
  void aBottleneckJustUnderTheRateCountsIfTheRadioIsUnchanged() {
    observe(1000, 0);
    observe(1000, 100);
    assertThat(observe(1000, 0)).isCloseTo(0.9 * RATE, within(1.0));
  }

  @Test
  void packetsSentBeforeATrialDoNotCountInIt() {
    observe(100, 50);
    trial.observe(new Round(0.1, RATE, 0, 0, new LinkCounts(400, 200, 200), 0.15), false, true);
    assertThat(trial.isRunning()).isTrue();
    assertThat(observe(128, 0)).isEqualTo(RATE / 2);
  }

  @ParameterizedTest
  @CsvSource({"10, 6", "4, 8"})
  void onASlowLinkATrialEndsAfterHalfASecondAndThirtyTwoPackets(int packets, int rounds) {
    observe(100, 50);
    for (int i = 1; i < rounds; i++) {
      observe(packets, 0);
    }
    assertThat(trial.isRunning()).isTrue();
    assertThat(observe(packets, 0)).isEqualTo(RATE / 2);
  }

  private double observe(int sent, int lost) {
    return trial.observe(Rounds.lossy(RATE, sent, lost), false, true);
  }
}
