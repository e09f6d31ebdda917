package batsnet.internal.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateGaugeTest {
  private static final long MS = 1_000_000;
  private static final long SPACING_NS = MS;

  private final RateGauge gauge = new RateGauge();

  @ParameterizedTest
  @CsvSource({"0, 0, 100", "40, 0, 100", "1, 23, 100", "1, 0, 20"})
  void neitherRoundTripNorBurstNorAShortQueueChangesTheRate(int roundTripMs, int burst, int queue) {
    for (int train = 0; train < 16; train++) {
      int packets = gauge.nextTrain(0);
      if (packets > burst + queue) {
        gauge.lose(packets, 300 * MS, 0);
      } else {
        gauge.time(packets, roundTripMs * MS + Math.max(0, packets - burst) * SPACING_NS, 0);
      }
    }
    assertThat(gauge.packetsPerSecond()).isCloseTo(1000, withinPercentage(1));
  }

  @Test
  void trainsThatHadToWaitAreOutvoted() {
    for (int train = 0; train < 16; train++) {
      int packets = gauge.nextTrain(0);
      gauge.time(packets, packets * SPACING_NS + (train % 3 == 1 ? 30 * MS : 0), 0);
    }
    assertThat(gauge.packetsPerSecond()).isCloseTo(1000, withinPercentage(1));
  }

  @Test
  void aLinkThatHasSlowedIsMeasuredAnew() {
    for (int second = 0; second < 16; second++) {
      long nowNs = second * 1000 * MS;
      for (int train = 0; train < 3; train++) {
        int packets = gauge.nextTrain(nowNs);
        gauge.time(packets, packets * SPACING_NS * (second < 3 ? 1 : 4), nowNs);
      }
    }
    assertThat(gauge.packetsPerSecond()).isCloseTo(250, withinPercentage(1));
  }
}
