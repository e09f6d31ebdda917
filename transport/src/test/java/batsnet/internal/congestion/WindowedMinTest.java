package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowedMinTest {
  private static final long SECOND = 1_000_000_000;

  private final WindowedMin least = new WindowedMin(10 * SECOND);

  @Test
  void theLeastLastsForTwoPeriods() {
    assertThat(least.value()).isZero();
    least.add(3, 100 * SECOND);
    least.add(7, 104 * SECOND);
    least.add(8, 105 * SECOND);
    least.add(9, 109 * SECOND);
    assertThat(least.value()).isEqualTo(3);
    least.add(9, 110 * SECOND);
    assertThat(least.value()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({"10, 3", "100, 50003"})
  void aLongSilenceRaisesAnOffsetByWhatClocksMayDrift(long seconds, long offsetUs) {
    least.addOffsetUs(3, 100 * SECOND);
    least.addOffsetUs(1_000_000, (100 + seconds) * SECOND);
    assertThat(least.value()).isEqualTo(offsetUs);
  }
}
