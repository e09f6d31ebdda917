package batsnet.internal.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private static String text(long done, long total, double seconds) {
    return new ProgressBar("Sending", total, ProgressBar.Unit.BYTES).text(done, seconds);
  }

  @Test
  void aKnownTotalGivesTheShareDoneAndTheTimeLeft() {
    assertThat(text(6_000_000, 24_000_000, 30))
        .isEqualTo("Sending  25% [#####---------------] 6 MB of 24 MB  1.6 Mbit/s  1:30 left");
  }

  @Test
  void anUnknownTotalGivesTheTimeSpent() {
    assertThat(text(7_322_000, ProgressBar.UNKNOWN, 3661))
        .isEqualTo("Sending  7.32 MB  16 kbit/s  1:01:01");
  }

  @Test
  void nothingIsPredictedBeforeTheFirstByteOrAfterTheLast() {
    assertThat(text(0, 100, 5)).isEqualTo("Sending   0% [--------------------] 0 B of 100 B");
    assertThat(text(0, 0, 5)).isEqualTo("Sending 100% [####################] 0 B of 0 B");
  }
}
