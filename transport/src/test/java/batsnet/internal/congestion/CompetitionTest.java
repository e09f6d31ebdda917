package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CompetitionTest {
  private static final double RATE = 1_000_000;
  private static final double QUEUE = 0.1;

  private final Competition competition = new Competition();

  @BeforeEach
  void runAlone() {
    observe(1, RATE, 0);
  }

  @Test
  void aQueueThatOutlastsBackingOffEarnsHalfTheFormerRate() {
    observe(2, RATE / 5, QUEUE);
    assertThat(competition.isOn()).isFalse();
    observe(2, RATE / 5, QUEUE);
    assertThat(competition.isOn()).isTrue();
    assertThat(competition.share()).isEqualTo(RATE / 2);
  }

  @Test
  void aSenderThatIsNotStarvedDoesNotCompete() {
    observe(50, RATE / 2, QUEUE);
    assertThat(competition.isOn()).isFalse();
  }

  @Test
  void aFormerRateFades() {
    observe(200, RATE / 10, 0);
    observe(4, RATE / 10, QUEUE);
    assertThat(competition.share()).isCloseTo(RATE / 4, within(1.0));
  }

  @Test
  void theShareGrowsByHalfAPacketEachRoundTripOnlyWhileItIsUsed() {
    observe(10, RATE / 5, QUEUE);
    assertThat(competition.share()).isEqualTo(RATE / 2);
    observe(1, 0.4 * RATE, QUEUE);
    assertThat(competition.share()).isCloseTo(RATE / 2 + 7500, within(1.0));
  }

  @Test
  void theShareFallsWithTheQueueButNotBelowHalfTheFormerRate() {
    observe(4, RATE / 5, QUEUE);
    observe(40, RATE, QUEUE);
    double grown = competition.share();
    observe(2, RATE / 5, QUEUE / 2);
    assertThat(competition.share()).isEqualTo(0.75 * grown);
    observe(1, RATE / 5, QUEUE / 4);
    assertThat(competition.share()).isEqualTo(RATE / 2);
  }

  @Test
  void jitterIsNotTakenForAFallOfTheQueue() {
    observe(4, RATE / 5, QUEUE);
    observe(40, RATE, QUEUE);
    double grown = competition.share();
    competition.observe(Rounds.jittery(RATE / 5, QUEUE / 2, QUEUE / 2), 0.005);
    assertThat(competition.share()).isEqualTo(grown);
  }

  @Test
  void itEndsWhenTheQueueHasBeenShortForASecond() {
    observe(4, RATE / 5, QUEUE);
    observe(9, RATE / 2, 0);
    assertThat(competition.isOn()).isTrue();
    observe(3, RATE / 2, 0);
    assertThat(competition.isOn()).isFalse();
    assertThat(competition.share()).isZero();
  }

  @Test
  void afterTwentySecondsTheSenderBacksOffAgainInAnyCase() {
    observe(200, RATE / 5, QUEUE);
    assertThat(competition.isOn()).isTrue();
    observe(6, RATE / 5, QUEUE);
    assertThat(competition.isOn()).isFalse();
    assertThat(competition.share()).isZero();
  }

  private void observe(int rounds, double rate, double queue) {
    for (int i = 0; i < rounds; i++) {
      competition.observe(Rounds.clean(rate, queue), 0.005);
    }
  }
}
