package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiveTargetTest {
  private static final TrafficClass LIVE = TrafficClass.live(200_000_000);

  private final LiveTarget target = new LiveTarget();

  @Test
  void itStartsAtATenthOfTheDeadline() {
    assertThat(target.of(LIVE)).isCloseTo(0.02, within(1e-9));
  }

  @Test
  void itGrowsQuicklyWithAStandingQueueAndShrinksSlowly() {
    observe(10, 0.01, false);
    assertThat(target.of(LIVE)).isCloseTo(0.05, within(0.001));
    observe(10, 0, false);
    assertThat(target.of(LIVE)).isCloseTo(0.038, within(0.001));
  }

  @Test
  void itNeverExceedsHalfTheDeadline() {
    observe(10, 0.15, false);
    assertThat(target.of(LIVE)).isEqualTo(0.1);
  }

  @Test
  void aTunnelThatFillsTheLongestQueueKeepsToTheShortOne() {
    observe(1, 0.09, true);
    assertThat(target.isOverloaded()).isFalse();
    observe(1, 0.11, true);
    assertThat(target.isOverloaded()).isTrue();
    assertThat(target.of(LIVE)).isCloseTo(0.02, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0.03, true, true", "0.03, false, false", "0.05, true, false"})
  void anOverloadLastsWhileAShortQueueHoldsTheTunnelBack(
      double queue, boolean heldBack, boolean lasts) {
    observe(1, 0.11, true);
    observe(19, queue, heldBack);
    assertThat(target.isOverloaded()).isTrue();
    observe(2, queue, heldBack);
    assertThat(target.isOverloaded()).isEqualTo(lasts);
  }

  private void observe(int rounds, double queue, boolean heldBack) {
    for (int i = 0; i < rounds; i++) {
      target.observe(Rounds.clean(100_000, queue), LIVE, heldBack);
    }
  }
}
